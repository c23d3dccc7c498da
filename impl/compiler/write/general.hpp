// The general form, for what the analysis cannot follow: SPIRV-Cross writes the two stages as plain functions.
#pragma once

#include <set>

#include "impl/compiler/passes/trace.hpp"

namespace gsb::compiler {

/// Sets the expansion's GLSL, which defines `emit_strips`. `structs` are those that its `resources` declare.
/// Throws Unsupported.
void write_general(const Stages& stages, const std::set<std::string>& structs, Expansion& expansion);

}  // namespace gsb::compiler
