// Turns a geometry function into one that any stage can call: without its attributes, and with a struct for its stream.
#pragma once

#include <set>

#include "impl/gl/glsl.hpp"

namespace gsb::unity {

/// `way_to_stream` is for an #include in those lines. The loops of the functions `jumping` learn to skip iterations.
Glsl with_streams_replaced(Glsl lines, std::string way_to_stream, const std::set<std::string>& jumping);

std::string indent_of(std::string_view line);
std::string with_indent(std::string_view lines, const std::string& indent);

}  // namespace gsb::unity
