// Medians with intervals that stay valid however often they are looked at, and whatever the noise's distribution.
// The method is the sign test with a uniform mixture over the alternatives: H. Robbins, "Statistical methods related
// to the law of the iterated logarithm" (1970), applied to quantiles as in S. Howard and A. Ramdas, "Sequential
// estimation of quantiles with applications to A/B testing and best-arm identification" (2022).
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace gsb {

using Samples = std::vector<double>;

/// With fewer samples, no interval reaches 95%.
constexpr size_t min_rounds = 8;

struct Interval {
  double value = 0;
  double low = 0;
  double high = 0;
  /// False under min_rounds, when low and high are only the range of the samples.
  bool valid = false;

  /// How far the farther end lies from the value, as a ratio less one.
  [[nodiscard]] double spread() const;
};

double median(Samples samples);

/// How many of `count` sorted samples lie outside the interval at each end.
std::optional<size_t> trimmed_samples(size_t count);

Interval median_interval(Samples samples);

/// The median of numerator[i] / denominator[i]. Pairing cancels whatever slowed the whole round.
Interval ratio_interval(const Samples& numerator, const Samples& denominator);

}  // namespace gsb
