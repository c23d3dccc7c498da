// How a case's time changed between two runs, and how surely.
#pragma once

#include <optional>

#include "bench/report/result.hpp"

namespace gsb {

struct CasePair {
  const CaseResult* before;
  const CaseResult* after;

  /// The new median over the old.
  [[nodiscard]] double shift() const { return median(after->samples_ms) / median(before->samples_ms); }
};

/// The factor, 1 or more, by which the median case's shift differs from the common one.
double scatter_of(const Samples& shifts);

Interval absolute_change(const CasePair& pair);

/// Against the others in its workload; nothing when it is alone. `scatter` is for two runs on one device, and widens
/// the range by what the machine's own unrest could explain.
std::optional<Interval> relative_change(const CasePair& own, const std::vector<CasePair>& all,
                                        std::optional<double> scatter);

}  // namespace gsb
