#include "bench/stats/interval.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gsb {

double Interval::spread() const { return std::max(high / value, value / low) - 1; }

double median(Samples samples) { return median_interval(std::move(samples)).value; }

std::optional<size_t> trimmed_samples(size_t count) {
  // A candidate median with `below` samples under it is rejected once this martingale reaches 1 / 0.05. By Ville's
  // inequality the true median is ever rejected with a probability of at most 5%.
  const auto n = static_cast<double>(count);
  const auto rejected = [&](size_t below) {
    const auto k = static_cast<double>(below);
    return n * std::numbers::ln2 + std::lgamma(k + 1) + std::lgamma(n - k + 1) - std::lgamma(n + 2) >= std::log(20.0);
  };
  if (!rejected(0)) return std::nullopt;
  size_t last_rejected = 0;
  for (size_t first_kept = count / 2; last_rejected + 1 < first_kept;) {
    const size_t middle = (last_rejected + first_kept) / 2;
    (rejected(middle) ? last_rejected : first_kept) = middle;
  }
  return last_rejected;
}

Interval median_interval(Samples samples) {
  if (samples.empty()) return {};
  std::ranges::sort(samples);
  const size_t last = samples.size() - 1;
  const std::optional<size_t> trimmed = trimmed_samples(samples.size());
  return {(samples[last / 2] + samples[last - last / 2]) / 2, samples[trimmed.value_or(0)],
          samples[last - trimmed.value_or(0)], trimmed.has_value()};
}

Interval ratio_interval(const Samples& numerator, const Samples& denominator) {
  // In logarithms, so that swapping the two sides gives exactly the reciprocal.
  Samples logs(std::min(numerator.size(), denominator.size()));
  for (size_t i = 0; i < logs.size(); ++i) logs[i] = std::log(numerator[i] / denominator[i]);
  const Interval interval = median_interval(std::move(logs));
  return {std::exp(interval.value), std::exp(interval.low), std::exp(interval.high), interval.valid};
}

}  // namespace gsb
