// The compiler runs in a child process, under limits of time and memory, since a user's file may crash or hang it.
#pragma once

#include <memory>

#include "impl/compiler/compiler.hpp"

namespace gsb::compiler {

/// Starts no process for what it has an answer to: one for the same files and the same values of the assumed uniforms.
/// The sources share one reader, from which the child gets each file. Throws InputError.
std::shared_ptr<const Compiled> compile_in_child(const Request& request);

/// The answers that this process has, from number `first` on, for another's take_answers().
size_t count_answers();
std::vector<std::string> answers_from(size_t first);
void take_answers(const std::vector<std::string>& answers);

/// The child's `main`.
int serve_compiler();

}  // namespace gsb::compiler
