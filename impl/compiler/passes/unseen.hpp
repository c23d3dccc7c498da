// Proves that a cull test drops only triangles that clipping would drop, so that a plain draw may leave it out.
#pragma once

#include "impl/compiler/passes/elements.hpp"

namespace gsb::compiler {

/// For copies of a triangle: the one test that culls each, as a function of its positions "a", "b" and "c". There is
/// none unless every triangle that it culls lies wholly beyond one plane of the clip volume.
std::optional<Id> find_unseen_test(Graph& graph, const Elements& copies);

/// If the test is exactly that of the four sides or of all six planes, gives the copies the cheapest way to make it.
/// Returns the test that they then have.
Id cheapen_unseen_test(Graph& graph, Id test, Elements& copies);

/// Whether such a test also culls every triangle that lies wholly beyond one of the four sides.
bool culls_all_beside_the_view(const Graph& graph, Id test);

}  // namespace gsb::compiler
