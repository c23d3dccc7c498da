// Passes 2 to 4: from what a trace emits to strips of vertices, each with the guard under which it is drawn.
#pragma once

#include "impl/compiler/passes/trace.hpp"

namespace gsb::compiler {

/// Where both ways of a test emit alike, they become one, whose outputs make the choice.
std::vector<Event> merge_branches(Graph& graph, const std::vector<Event>& events);

/// Known values become constants. In the `rounded` outputs, those that differ by less than GLSL lets a sine or a root
/// be wrong become the same one, so that a ring closes and the faces of a sphere meet.
std::vector<Event> settle_constants(Graph& graph, std::vector<Event> events);

/// Each vertex's guard extends that of the one before, and a vertex is drawn if its guard holds.
using GuardedStrip = std::vector<Event>;

/// Without strips that are too short to draw. Throws NotProven where the input decides which vertices are joined.
std::vector<GuardedStrip> find_strips(const std::vector<Event>& events, Topology output);

}  // namespace gsb::compiler
