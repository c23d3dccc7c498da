// How a workload's rounds are cut into blocks, and when it has had enough.
#pragma once

#include "bench/stats/interval.hpp"

namespace gsb {

struct StoppingRule {
  size_t rounds = 0;  // exactly this many; 0 leaves it to the next two
  double precision = 0.02;
  double max_time_s = 5;
  double allowance = 0.02;
  /// Of the whole run, or 0. With it, a workload also ends once its advice is firm, and open ones share what is left.
  double total_time_s = 0;
};

/// A block goes on until it has both.
struct BlockLength {
  size_t rounds = 1;
  double seconds = 0;
};

/// The most blocks that a workload gets.
size_t planned_blocks(const StoppingRule& rule);

BlockLength block_length(const StoppingRule& rule, size_t block);

/// "rounds", "precision" or "max-time", or null to go on. The first of `cases` is the baseline.
const char* reason_to_stop(const StoppingRule& rule, const std::vector<Samples>& cases, const Design& design,
                           double sampled_s);

}  // namespace gsb
