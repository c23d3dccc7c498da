#include "bench/stats/stopping.hpp"

#include <algorithm>

#include "bench/stats/verdict.hpp"

namespace gsb {

const char* reason_to_stop(const StoppingRule& rule, const std::vector<Samples>& cases, double elapsed_s) {
  const size_t rounds = cases[0].size();
  if (rule.rounds > 0) return rounds >= rule.rounds ? "rounds" : nullptr;
  if (rounds < min_rounds) return nullptr;
  const auto settled = [&](const Samples& other) {
    const Interval speedup = ratio_interval(cases[0], other);
    return speedup.spread() <= rule.precision && judge(speedup, rule.precision) != Verdict::Unclear;
  };
  const bool sure = cases.size() == 1 ? median_interval(cases[0]).spread() <= rule.precision
                                      : std::all_of(cases.begin() + 1, cases.end(), settled);
  if (sure) return "precision";
  return elapsed_s >= rule.max_time_s ? "max-time" : nullptr;
}

}  // namespace gsb
