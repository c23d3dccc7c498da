// Constants as GLSL.
#pragma once

#include "impl/compiler/graph/graph.hpp"

namespace gsb::compiler {

/// It reads back as the same bits.
std::string literal(Type type, const Numbers& numbers);

}  // namespace gsb::compiler
