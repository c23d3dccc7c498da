// When a workload has been sampled enough.
#pragma once

#include "bench/stats/interval.hpp"

namespace gsb {

struct StoppingRule {
  size_t rounds = 0;  // exactly this many; 0 leaves it to the other two
  double precision = 0.02;
  double max_time_s = 3;
};

/// "rounds", "precision" or "max-time", or null to go on. The first of `cases` is the baseline.
const char* reason_to_stop(const StoppingRule& rule, const std::vector<Samples>& cases, double elapsed_s);

}  // namespace gsb
