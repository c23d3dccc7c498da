// Pass 5: the strips as elements with one pattern. A vertex that is emitted twice becomes one corner.
#pragma once

#include "impl/compiler/passes/strips.hpp"
#include "impl/effect/pattern.hpp"

namespace gsb::compiler {

struct Elements {
  Pattern pattern;
  std::vector<std::vector<Outputs>> corners;  // of each element; one that never emits them all has fewer
  Ids counts;                                 // how many corners each emits
};

/// With `per_element` strips in each; nothing if those do not share a pattern, or do not emit a prefix of it.
std::optional<Elements> group_strips(Graph& graph, const std::vector<GuardedStrip>& strips, Topology output,
                                     size_t per_element);

/// Every grouping that works, from the fewest elements to the most. The last has one strip in each.
std::vector<Elements> groupings(Graph& graph, const std::vector<GuardedStrip>& strips, Topology output);

/// Whether output `layer` of element i is always i % layers.
bool counts_through_layers(const Graph& graph, const Elements& elements, size_t layer, int layers);

}  // namespace gsb::compiler
