// From the modules of a program to its emissions, with no uniform's value known.
#pragma once

#include "impl/compiler/front/program.hpp"

namespace gsb::compiler {

/// Fills in `compiled`'s emissions as far as they can be proved. Throws Unsupported, and InputError for the rival.
void list_emissions(const Request& request, const ReadBytes& read, Program& program, Compiled& compiled);

}  // namespace gsb::compiler
