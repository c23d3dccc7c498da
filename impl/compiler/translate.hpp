// From the modules of a program to its translation: which passes run, and what they may assume.
#pragma once

#include "impl/compiler/front/program.hpp"

namespace gsb::compiler {

/// Fills in `compiled`'s expansion, or for a survey its flow. Throws Unsupported.
void translate(const Request& request, Program& program, Compiled& compiled);

}  // namespace gsb::compiler
