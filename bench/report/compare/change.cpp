#include "bench/report/compare/change.hpp"

#include <algorithm>
#include <cmath>

namespace gsb {
namespace {

double magnitude(double ratio) { return std::max(ratio, 1 / ratio); }

// New over old. The two runs' errors are independent, so their logarithms add in quadrature.
Interval change_between(const Interval& before, const Interval& after) {
  const auto together = [](double a, double b) { return std::exp(std::hypot(std::log(a), std::log(b))); };
  const double value = after.value / before.value;
  return {value, value / together(after.value / after.low, before.high / before.value),
          value * together(after.high / after.value, before.value / before.low), true};
}

}  // namespace

Design design_for_comparing(const WorkloadResult& workload) {
  if (workload.design.block_rounds.size() > 1) return workload.design;
  return {spread_rounds(workload.rounds(), min_blocks), one_process_allowance};
}

double scatter_of(const Samples& shifts) {
  const double common = median(shifts);
  Samples distances(shifts.size());
  std::ranges::transform(shifts, distances.begin(), [&](double shift) { return magnitude(shift / common); });
  return median(distances);
}

Interval absolute_change(const CasePair& pair) {
  return change_between(median_interval(pair.before->samples_ms, pair.before_design),
                        median_interval(pair.after->samples_ms, pair.after_design));
}

std::optional<Interval> relative_change(const CasePair& own, const std::vector<CasePair>& all) {
  std::vector<Interval> changes;
  for (const CasePair& other : all) {
    if (other.before == own.before || other.before->unsound() != nullptr || other.after->unsound() != nullptr) continue;
    changes.push_back(
        change_between(ratio_interval(own.before->samples_ms, other.before->samples_ms, own.before_design),
                       ratio_interval(own.after->samples_ms, other.after->samples_ms, own.after_design)));
  }
  if (changes.empty()) return std::nullopt;
  // The middle one, so that another technique's change does not show here; of two, the one nearer to no change.
  std::ranges::sort(changes, {}, &Interval::value);
  return std::ranges::min(changes[(changes.size() - 1) / 2], changes[changes.size() / 2], {},
                          [](const Interval& change) { return magnitude(change.value); });
}

}  // namespace gsb
