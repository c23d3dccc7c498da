#include "bench/report/conclude/settle.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "bench/report/conclude/contest.hpp"

namespace gsb {
namespace {

std::optional<Obstacle> why_untimed(const CaseResult& result) {
  if (result.over_budget) return Obstacle::OverBudget;
  if (result.skipped) return Obstacle::TooSlow;
  return result.broken() ? std::optional(Obstacle::Broken) : std::nullopt;
}

// The geometry shader and the rivals that `takes`, if that is fewer than now and still has both sides.
template <class Takes>
std::optional<Settlement> fewer_techniques(const WorkloadResult& workload, Takes takes) {
  Settlement settlement{Remedy::FewerTechniques};
  bool has_gs = false;
  bool has_rival = false;
  for (const CaseResult& result : workload.results) {
    if (!(result.is_gs() ? result.timed() : is_rival(result) && takes(result))) continue;
    (result.is_gs() ? has_gs : has_rival) = true;
    settlement.techniques.push_back(result.technique.substr(0, result.technique.find('#')));
  }
  const bool helps = has_gs && has_rival && settlement.techniques.size() < workload.results.size();
  return helps ? std::optional(settlement) : std::nullopt;
}

// Sizes are fitted within the memory and the limit on a frame.
Settlement smaller_sizes(const RunFacts& run) {
  return {Remedy::OtherSizes, std::min(run.fit_ms.value_or(40) / 4, 10.0)};
}

std::optional<Settlement> more_memory(const WorkloadResult& workload, const RunFacts& run) {
  constexpr uint64_t mebibyte = uint64_t{1} << 20;
  const uint64_t most = (run.safe_bytes > 0 ? run.safe_bytes : 8192 * mebibyte) / mebibyte * mebibyte;
  if (workload.needed_bytes <= most) {
    const uint64_t bytes = std::min(std::bit_ceil(std::max(workload.needed_bytes, mebibyte)), most);
    return Settlement{Remedy::MoreMemory, static_cast<double>(bytes)};
  }
  if (workload.can_shrink()) return smaller_sizes(run);
  return fewer_techniques(workload, [](const CaseResult& rival) { return rival.over_budget; });
}

std::optional<Settlement> longer_frames(const WorkloadResult& workload, const RunFacts& run) {
  constexpr double watchdog_ms = 500;
  const double slowest_ms = std::ranges::max(workload.results, {}, &CaseResult::predicted_ms).predicted_ms;
  // A prediction from small sizes is rough, and so the next one may be higher.
  const double limit_ms = std::pow(10, std::ceil(std::log10(std::max(4 * slowest_ms, 100.0))));
  if (run.software) return Settlement{Remedy::LongerFrames, limit_ms};
  if (2 * slowest_ms < watchdog_ms) return Settlement{Remedy::LongerFrames, std::min(limit_ms, watchdog_ms)};
  return workload.can_shrink() ? std::optional(smaller_sizes(run)) : std::nullopt;
}

Settlement narrower_bounds(const RunFacts& run) {
  // No length of run takes an interval below this, and a decision may need one within the share.
  const double least_reach = std::hypot(run.stopping.allowance, StoppingRule().precision);
  if (least_reach > run.worth) return {Remedy::LargerWorth, std::ceil(200 * least_reach)};
  return {Remedy::MoreTime, std::min(std::max(2.0, 4 * run.stopping.max_time_s), 86400.0)};
}

}  // namespace

Obstacle obstacle_in(const WorkloadResult& workload, const RunFacts& run) {
  const auto& results = workload.results;
  if (workload.is_empty() && !workload.skipped()) return Obstacle::Empty;
  if (std::ranges::none_of(results, &CaseResult::is_gs) || std::ranges::none_of(results, is_rival))
    return Obstacle::OneSideAsked;
  if (workload.left_out == submit_bound_flag) return Obstacle::SubmitBound;
  if (workload.left_out == may_not_fit_flag) return Obstacle::MayNotFit;
  if (workload.left_out == timer_unreliable_flag) return Obstacle::TimerUnreliable;
  const std::optional<Contest> contest = hold_contest(workload, run.worth);
  for (const CaseResult& result : results) {
    const bool matters = contest ? &result == contest->awaited : !result.is_reference();
    if (const auto obstacle = why_untimed(result); obstacle && matters) return *obstacle;
  }
  if (!contest) return Obstacle::OneSideSupported;
  return workload.design.gives_verdicts() ? Obstacle::WideBounds : Obstacle::FewRounds;
}

std::optional<Settlement> settle(const WorkloadResult& workload, Obstacle obstacle, const RunFacts& run) {
  switch (obstacle) {
    case Obstacle::WideBounds:
    case Obstacle::FewRounds: return narrower_bounds(run);
    case Obstacle::SubmitBound:
      if (workload.is_given()) return std::nullopt;
      return Settlement{Remedy::OtherSizes,
                        std::max({10.0, std::ceil(40 * run.empty_frame_ms), 4 * run.fit_ms.value_or(0)})};
    case Obstacle::MayNotFit:
      if (workload.can_shrink()) return smaller_sizes(run);
      return fewer_techniques(workload, [](const CaseResult& rival) { return rival.family != "compute"; });
    case Obstacle::TimerUnreliable: return Settlement{Remedy::WallClock};
    case Obstacle::OverBudget: return more_memory(workload, run);
    case Obstacle::TooSlow: return longer_frames(workload, run);
    case Obstacle::Broken: return fewer_techniques(workload, [](const CaseResult& rival) { return !rival.broken(); });
    case Obstacle::OneSideAsked: return Settlement{Remedy::BothSides, 0, {"all"}};
    default: return std::nullopt;
  }
}

}  // namespace gsb
