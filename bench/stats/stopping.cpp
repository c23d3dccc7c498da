#include "bench/stats/stopping.hpp"

#include <algorithm>
#include <cmath>

#include "bench/stats/verdict.hpp"

namespace gsb {

size_t planned_blocks(const StoppingRule& rule) {
  // More blocks narrow an interval where longer ones do not, but each costs a process and a set-up.
  constexpr double block_s = 0.2;
  constexpr size_t block_rounds = 10;
  constexpr size_t most = 100;
  if (rule.rounds == 0) return std::clamp(static_cast<size_t>(std::round(rule.max_time_s / block_s)), min_blocks, most);
  return rule.rounds < min_rounds ? 1 : std::clamp(rule.rounds / block_rounds, min_blocks, size_t{20});
}

BlockLength block_length(const StoppingRule& rule, size_t block) {
  const size_t blocks = planned_blocks(rule);
  if (rule.rounds > 0) return {spread_rounds(rule.rounds, blocks).at(block), 0};
  const double seconds = rule.max_time_s / static_cast<double>(blocks);
  if (block >= min_blocks) return {1, seconds};
  // Most advice is firm after the fewest blocks, however short. A total time is better spent on the rest.
  return {spread_rounds(min_rounds, min_blocks)[block], rule.total_time_s > 0 ? seconds / 2 : seconds};
}

const char* reason_to_stop(const StoppingRule& rule, const std::vector<Samples>& cases, const Design& design,
                           double sampled_s) {
  if (rule.rounds > 0) return design.rounds() >= rule.rounds ? "rounds" : nullptr;
  if (!design.gives_verdicts()) return nullptr;
  const Design measured{design.block_rounds};  // no number of blocks reduces the allowance
  const auto settled = [&](const Samples& other) {
    return ratio_interval(cases[0], other, measured).spread() <= rule.precision &&
           judge(ratio_interval(cases[0], other, design), {rule.precision, design.allowance}) != Verdict::Unclear;
  };
  const bool sure = cases.size() == 1 ? median_interval(cases[0], measured).spread() <= rule.precision
                                      : std::all_of(cases.begin() + 1, cases.end(), settled);
  if (sure) return "precision";
  return sampled_s >= rule.max_time_s || design.block_rounds.size() >= planned_blocks(rule) ? "max-time" : nullptr;
}

}  // namespace gsb
