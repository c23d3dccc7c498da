// Pass 6: rolls the unrolled corners up again, into one function of the element's index and the corner's number. What
// differs between them goes into tables, so each vertex computes only itself.
#pragma once

#include "impl/compiler/passes/elements.hpp"

namespace gsb::compiler {

struct Rolled {
  Outputs outputs;
  Id count = 0;
};

/// Throws NotProven.
Rolled roll(Graph& graph, const Elements& elements);

/// About what a thread for each element computes for one input primitive.
uint64_t work_of(const Graph& graph, const Rolled& rolled, const Pattern& pattern);

}  // namespace gsb::compiler
