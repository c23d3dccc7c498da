// What a manifest has to feed, or may.
#pragma once

#include "impl/compiler/front/program.hpp"

namespace gsb::compiler {

/// The program's attributes, uniforms and buffers, each once. A struct is listed as its members.
std::vector<Variable> list_variables(const Program& program);

}  // namespace gsb::compiler
