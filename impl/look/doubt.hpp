// What is wrong with a workload's picture, and which value is the likely cause.
#pragma once

#include "impl/look/look.hpp"

namespace gsb {

/// Sentences for the user; or nothing, if `look` may well be right. It tries other values, and leaves the looker as it
/// was.
std::string explain_doubt(Looker& looker, const Look& look);

/// Likewise, for what only an input that is much larger than that of `narrow` shows. Throws DriverError for
/// a loop that does not end there.
std::string doubt_at_full_size(Device& device, const Model& model, const Assets& assets, const Look& narrow,
                               bool fill_counts);

/// Throws InputError for a model whose original has a loop that does not end.
void require_ending_loops(Device& device, const Model& model, const Assets& assets);

}  // namespace gsb
