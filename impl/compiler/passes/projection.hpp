// Takes the camera off the corners. Then compute stores three floats for a position, and a vertex shader projects them.
#pragma once

#include "impl/compiler/passes/elements.hpp"

namespace gsb::compiler {

/// If every position is the same uniform matrices times a point: leaves the points as the positions, and returns that
/// product, of a vec3 named "position".
std::optional<Id> take_off_projection(Graph& graph, Elements& elements);

}  // namespace gsb::compiler
