// A trace's calls to emit as corners, where they are the same for every primitive.
#pragma once

#include "impl/compiler/emissions.hpp"
#include "impl/compiler/passes/trace.hpp"

namespace gsb::compiler {

/// `events` are those of merge_branches.
Emissions find_emissions(Graph& graph, const std::vector<Event>& events, Topology output);

}  // namespace gsb::compiler
