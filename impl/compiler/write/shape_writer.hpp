// The functions with which `instanced` makes one constant shape beforehand, and places it at each point.
#pragma once

#include "impl/compiler/passes/analyse.hpp"
#include "impl/compiler/write/functions.hpp"

namespace gsb::compiler {

/// For an effect on points. A shape is worth making if its corners take a table, or if each point has a turn that only
/// its number decides.
bool is_a_shape(const Graph& graph, const Analysis& analysis);

/// shape_point, shape_turn and place_shape.
std::string write_shape(Functions& functions, const Outputs& corner);

}  // namespace gsb::compiler
