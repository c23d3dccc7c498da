#include "bench/report/change.hpp"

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

double scatter_of(const Samples& shifts) {
  const double common = median(shifts);
  Samples distances(shifts.size());
  std::ranges::transform(shifts, distances.begin(), [&](double shift) { return magnitude(shift / common); });
  return median(distances);
}

Interval absolute_change(const CasePair& pair) {
  return change_between(median_interval(pair.before->samples_ms), median_interval(pair.after->samples_ms));
}

std::optional<Interval> relative_change(const CasePair& own, const std::vector<CasePair>& all,
                                        std::optional<double> scatter) {
  std::vector<Interval> changes;
  for (const CasePair& other : all) {
    if (other.before == own.before) continue;
    Interval change = change_between(ratio_interval(own.before->samples_ms, other.before->samples_ms),
                                     ratio_interval(own.after->samples_ms, other.after->samples_ms));
    // What slows a machine does not slow all techniques alike: one may take twice as long, and another not change.
    const double unrest = scatter ? *scatter * magnitude(other.shift()) : 1;
    change.low /= unrest;
    change.high *= unrest;
    changes.push_back(change);
  }
  if (changes.empty()) return std::nullopt;
  // The middle one, so that another technique's change does not show here; of two, the one nearer to no change.
  std::ranges::sort(changes, {}, &Interval::value);
  return std::ranges::min(changes[(changes.size() - 1) / 2], changes[changes.size() / 2], {},
                          [](const Interval& change) { return magnitude(change.value); });
}

}  // namespace gsb
