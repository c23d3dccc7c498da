// What may be claimed from paired samples.
#pragma once

#include <string>

#include "bench/stats/interval.hpp"

namespace gsb {

enum class Verdict { Faster, Slower, Same, Unclear };

const char* verdict_name(Verdict verdict);

/// Shares: 0.02 for 2%.
struct Margins {
  double precision = 0;  // a smaller difference is none
  double allowance = 0;  // the design's
};

Verdict judge(const Interval& speedup, const Margins& margins);

/// What would settle an unclear verdict on a valid interval.
struct Shortfall {
  double rounds = 0;     // about this many; 0 if none would do, since the difference is within the allowance
  double precision = 0;  // or else a precision as loose as this
};

Shortfall shortfall_of(const Interval& speedup, const Margins& margins, size_t rounds);

struct Standing {
  /// The fastest first, then those that cannot be told from it. It is a winner only if it stands alone.
  std::vector<size_t> leaders;
  /// The fastest one's speed-up over its nearest rival.
  double margin = 1;
};

Standing rank(const std::vector<Samples>& contestants, const Design& design, double precision);

}  // namespace gsb
