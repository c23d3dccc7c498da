#include "bench/stats/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace gsb {

const char* verdict_name(Verdict verdict) {
  switch (verdict) {
    case Verdict::Faster: return "faster";
    case Verdict::Slower: return "slower";
    case Verdict::Same: return "same";
    default: return "unclear";
  }
}

Verdict judge(const Interval& speedup, double precision) {
  const double margin = 1 + precision;
  if (!speedup.valid) return Verdict::Unclear;
  if (speedup.low > 1 && speedup.value > margin) return Verdict::Faster;
  if (speedup.high < 1 && speedup.value < 1 / margin) return Verdict::Slower;
  if (speedup.low >= 1 / margin && speedup.high <= margin) return Verdict::Same;
  return Verdict::Unclear;
}

std::string how_to_settle(const Interval& speedup, double precision, size_t rounds) {
  if (!speedup.valid) return fmt::format("a verdict needs at least {} rounds", min_rounds);
  // The interval narrows with the root of the rounds, and must fit between the value and 1, or inside the precision.
  const double distance = std::abs(std::log(speedup.value));
  const double band = std::log1p(precision);
  const double room = std::max(distance > band ? distance : band - distance, band / 4);
  const double factor = std::max(1.5, std::pow(std::log1p(speedup.spread()) / room, 2));
  const double looser = std::ceil(100 * (std::max(speedup.high, 1 / speedup.low) - 1));
  const double needed = std::ceil(factor * static_cast<double>(rounds) / 10) * 10;
  return fmt::format("{} rounds (raise --max-time), or a quieter machine{}",
                     needed > 5000 ? "over 5000" : fmt::format("about {:.0f}", needed),
                     looser <= 20 ? fmt::format(", or --precision {:.0f}", looser) : "");
}

Standing rank(const std::vector<Samples>& contestants, double precision) {
  if (contestants.empty()) return {};
  size_t best = 0;
  for (size_t i = 1; i < contestants.size(); ++i) {
    if (ratio_interval(contestants[best], contestants[i]).value > 1) best = i;
  }
  Standing standing{{best}, contestants.size() == 1 ? 1 : HUGE_VAL};
  for (size_t i = 0; i < contestants.size(); ++i) {
    if (i == best) continue;
    const Interval lead = ratio_interval(contestants[i], contestants[best]);
    if (judge(lead, precision) != Verdict::Faster) standing.leaders.push_back(i);
    standing.margin = std::min(standing.margin, lead.value);
  }
  return standing;
}

}  // namespace gsb
