// Proves that code which computes each vertex on its own gives the vertices of a geometry shader.
#pragma once

#include "impl/compiler/passes/trace.hpp"

namespace gsb::compiler {

/// `original` has fixed emissions. `rival` must emit a point for each slot of each invocation: the original's vertex
/// where that call is made, and one at the position `nowhere` where it is not. Throws NotProven.
bool gives_same_vertices(Graph& graph, const std::vector<Event>& original, uint32_t invocations,
                         const std::vector<Event>& rival);

}  // namespace gsb::compiler
