// A way through a stage's code: the tests that led there, and what the variables then hold.
#pragma once

#include "impl/compiler/passes/values.hpp"

namespace gsb::compiler {

/// Tests that all hold, in the order in which they were made.
using Guard = Ids;

/// Whether `guard` begins with `start`, and so holds only where that does.
bool extends(const Guard& guard, const Guard& start);

struct Path {
  Guard guard{};
  std::vector<Value> variables{};
  Id emitted = 0;  // how many vertices so far; and the bounds of that
  uint32_t least_emitted = 0;
  uint32_t most_emitted = 0;
};

/// The one path that stands for all of these, which exclude each other.
Path join_paths(Graph& graph, std::vector<Path> paths);

}  // namespace gsb::compiler
