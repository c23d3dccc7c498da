// How a case's time changed between two runs, and how surely.
#pragma once

#include <optional>

#include "bench/report/result.hpp"

namespace gsb {

struct CasePair {
  const CaseResult* before;
  const CaseResult* after;
  Design before_design;
  Design after_design;

  /// The new median over the old.
  [[nodiscard]] double shift() const { return median(after->samples_ms) / median(before->samples_ms); }
};

/// What may differ between runs that each had one process, as reports before 0.2.0 did: twice the 2.9% by which such
/// processes' medians scattered on llvmpipe.
constexpr double one_process_allowance = 0.06;

/// The workload's own, or for one block, stretches of it with one_process_allowance.
Design design_for_comparing(const WorkloadResult& workload);

/// The factor, 1 or more, by which the median case's shift differs from the common one.
double scatter_of(const Samples& shifts);

Interval absolute_change(const CasePair& pair);

/// Against the others in its workload; nothing when it is alone.
std::optional<Interval> relative_change(const CasePair& own, const std::vector<CasePair>& all);

}  // namespace gsb
