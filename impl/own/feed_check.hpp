// Refuses a manifest that leaves out what the author's program reads. Every technique would read the same zeros, so it
// would verify.
#pragma once

#include "impl/compiler/compiler.hpp"

namespace gsb {

/// `program` is the effect's original. Throws one InputError with a line for each fault, also for a feed that does
/// not fit.
void require_fed(const Effect& effect, const compiler::Compiled& compiled, GLuint program);

}  // namespace gsb
