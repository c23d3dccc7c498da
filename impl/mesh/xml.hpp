// XML, through pugixml.
#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>

namespace gsb {

/// In any encoding that decode_text reads. Throws InputError, naming `file` and the line.
pugi::xml_document parse_xml(std::string_view bytes, const std::string& file);

/// Without the prefix of its namespace.
std::string_view local_name(const char* name);

}  // namespace gsb
