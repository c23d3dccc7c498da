// Which of a stage's code decides how much is emitted, and which only shapes the vertices.
#pragma once

#include "impl/compiler/front/module.hpp"

namespace gsb::compiler {

struct CountSlice {
  std::set<uint32_t> ids;  // of the variables and values that the count may depend on
  /// The merge block of each `if` that may go either way without changing the count, or whether a loop ends.
  std::set<uint32_t> idle_branches;
};

/// `counted` are variables on which the count depends in a later stage.
CountSlice slice_for_count(const Module& module, std::set<uint32_t> counted);

}  // namespace gsb::compiler
