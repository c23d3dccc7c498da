// Which input vertices each corner needs, so that a vertex shader reads no others.
#pragma once

#include "impl/compiler/passes/roll.hpp"

namespace gsb::compiler {

/// The corners rolled up again, with the input vertices counted from each corner's own.
struct Reads {
  struct Slot {
    Id vertex;  // its true number
    Id needed;
  };
  std::vector<Slot> slots;
  Outputs outputs;  // in which an Input's argument is a slot
};

Reads find_reads(Graph& graph, Elements elements, uint32_t input_vertices);

}  // namespace gsb::compiler
