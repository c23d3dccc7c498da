#include "impl/mesh/xml.hpp"

#include <algorithm>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"

namespace gsb {

pugi::xml_document parse_xml(std::string_view bytes, const std::string& file) {
  const std::string text = decode_text(bytes, file);
  pugi::xml_document document;
  const pugi::xml_parse_result result =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (result) return document;
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!trim(text).starts_with('<')) throw InputError("{}: not XML", file);
  const std::string_view before = std::string_view(text).substr(0, static_cast<size_t>(result.offset));
  throw InputError("{}:{}: truncated or damaged XML: {}", file, 1 + std::ranges::count(before, '\n'),
                   lower(result.description()));
}

std::string_view local_name(const char* name) {
  const std::string_view whole = name;
  return whole.substr(whole.find(':') + 1);
}

}  // namespace gsb
