// The last pass: what the analysis has found, in the effect format.
#pragma once

#include "impl/compiler/passes/analyse.hpp"

namespace gsb::compiler {

/// Sets the expansion's GLSL and its promises. Throws NotProven.
void write_effect(Graph& graph, const Analysis& analysis, Expansion& expansion);

}  // namespace gsb::compiler
