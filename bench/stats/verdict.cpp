#include "bench/stats/verdict.hpp"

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

Verdict judge(const Interval& speedup, const Margins& margins) {
  const double margin = 1 + margins.precision;
  const double band = margin + margins.allowance;  // an interval is never narrower than the allowance
  if (!speedup.valid) return Verdict::Unclear;
  if (speedup.low > 1 && speedup.value > margin) return Verdict::Faster;
  if (speedup.high < 1 && speedup.value < 1 / margin) return Verdict::Slower;
  if (speedup.low >= 1 / band && speedup.high <= band) return Verdict::Same;
  return Verdict::Unclear;
}

Shortfall shortfall_of(const Interval& speedup, const Margins& margins, size_t rounds) {
  // The measured part narrows with the root of the rounds. The whole must fit between the value and 1, or in the band.
  const double distance = std::abs(std::log(speedup.value));
  const double room = std::max(distance > std::log1p(margins.precision) ? distance : 0,
                               std::log1p(margins.precision + margins.allowance) - distance);
  const auto measured = [&](double reach) { return reach * reach - std::pow(std::log1p(margins.allowance), 2); };
  if (measured(room) <= 0) return {};
  const double factor = std::max(1.5, measured(std::log1p(speedup.spread())) / measured(room));
  return {factor * static_cast<double>(rounds), std::max(speedup.high, 1 / speedup.low) - 1 - margins.allowance};
}

Standing rank(const std::vector<Samples>& contestants, const Design& design, double precision) {
  if (contestants.empty()) return {};
  size_t best = 0;
  for (size_t i = 1; i < contestants.size(); ++i) {
    if (ratio_interval(contestants[best], contestants[i], design).value > 1) best = i;
  }
  Standing standing{{best}, contestants.size() == 1 ? 1 : HUGE_VAL};
  for (size_t i = 0; i < contestants.size(); ++i) {
    if (i == best) continue;
    const Interval lead = ratio_interval(contestants[i], contestants[best], design);
    if (judge(lead, {precision, design.allowance}) != Verdict::Faster) standing.leaders.push_back(i);
    standing.margin = std::min(standing.margin, lead.value);
  }
  return standing;
}

}  // namespace gsb
