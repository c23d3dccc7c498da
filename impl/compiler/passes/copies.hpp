// In place of pass 5: finds that the strips are copies of the input, each made by one function of a vertex.
#pragma once

#include <set>

#include "impl/compiler/passes/elements.hpp"

namespace gsb::compiler {

/// Makes values again as if every input vertex were that one.
Rewriter on_vertex(Graph& graph, uint32_t vertex);

/// The one input vertex that the values depend on, unless they also depend on the primitive's number.
std::optional<uint32_t> only_vertex(const Graph& graph, const Ids& values);

/// An element for each copy, whose corner k is made from input vertex k.
std::optional<Elements> find_copies(Graph& graph, const std::vector<GuardedStrip>& strips, Topology input,
                                    Topology output);

/// The matrix that gives `position` from one of the attributes `positions`, if matrices alone do.
std::optional<Id> matrix_of(Graph& graph, Id position, const std::set<std::string>& positions);

/// If each vertex leaves the geometry shader once, in order, and as it came: each output's place in `Trace::handed_on`.
std::optional<std::vector<size_t>> handed_on_unchanged(const Graph& graph, const Trace& trace, Topology input,
                                                       Topology output);

}  // namespace gsb::compiler
