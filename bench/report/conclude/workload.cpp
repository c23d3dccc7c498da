#include "bench/report/conclude/workload.hpp"

#include <algorithm>

#include "bench/stats/diagnostics.hpp"

namespace gsb {
namespace {

std::pair<std::vector<std::string>, double> leaders_among(const std::vector<const CaseResult*>& cases,
                                                          const Design& design, double precision) {
  std::vector<Samples> samples;
  samples.reserve(cases.size());
  for (const CaseResult* result : cases) samples.push_back(result->samples_ms);
  const Standing standing = rank(samples, design, precision);
  std::vector<std::string> names;
  names.reserve(standing.leaders.size());
  for (const size_t leader : standing.leaders) names.push_back(cases[leader]->technique);
  return {names, standing.margin};
}

void rank_contestants(WorkloadResult& workload, double precision) {
  std::vector<const CaseResult*> contestants;
  std::map<std::string, std::vector<const CaseResult*>> families;
  for (const CaseResult& result : workload.results) {
    if (!result.timed() || result.is_reference()) continue;
    // The case that is unsound may be the fastest, so the others are not ranked without it.
    if (const char* flag = result.unsound()) workload.left_out = flag;
    contestants.push_back(&result);
    families[result.family].push_back(&result);
  }
  if (!workload.left_out.empty() || contestants.size() < 2) return;
  std::tie(workload.leaders, workload.margin) = leaders_among(contestants, workload.design, precision);
  for (const auto& [family, members] : families)
    workload.family_leaders[family] = leaders_among(members, workload.design, precision).first;
  const auto gs = workload.family_leaders.find("geometry shader");
  if (gs == workload.family_leaders.end()) return;
  for (const auto& [family, leaders] : workload.family_leaders) {
    if (family == gs->first) continue;
    workload.gs_cost[family] =
        speedup_over(*workload.find(gs->second[0]), *workload.find(leaders[0]), workload.design, precision);
  }
}

}  // namespace

Speedup speedup_over(const CaseResult& baseline, const CaseResult& result, const Design& design, double precision) {
  const Interval ratio = ratio_interval(baseline.samples_ms, result.samples_ms, design);
  const bool sound = baseline.unsound() == nullptr && result.unsound() == nullptr;
  return {ratio, sound ? judge(ratio, {precision, design.allowance}) : Verdict::Unclear};
}

void conclude_timing(CaseResult& result, const Timer& timer, bool software, uint64_t draws, bool is_given) {
  const SideSamples side = std::exchange(result.side, {});
  const double ms = median(result.samples_ms);
  const bool dispatches = !side.dispatch_ms.empty();
  result.wall_median_ms = median(side.wall_ms);
  result.submit_ms = median(side.submit_ms);
  result.dispatch_ms = median(side.dispatch_ms);
  result.draw_ms = dispatches ? median(side.draw_ms) : ms;

  // A software renderer does much of its drawing inside the calls, so there the CPU's time is no overhead.
  const double empty_ms = dispatches ? timer.least_dispatch_ms : timer.least_draw_ms;
  const double overhead_ms = std::max(software ? 0 : result.submit_ms, empty_ms);
  Samples gaps(side.wall_ms.size());
  std::ranges::transform(side.wall_ms, result.samples_ms, gaps.begin(), std::minus());
  const double frames = result.frames_per_sample;
  const auto agrees = [&](double tolerance) {
    return timer.agrees(ms * frames, (ms + median(gaps)) * frames, tolerance, overhead_ms * frames);
  };
  if (!agrees(0.05)) result.add_flag("timer-disagrees");
  if (!agrees(0.25)) result.add_flag(timer_unreliable_flag);
  // A few draws that take little longer than an empty frame still measure only that.
  // A given draw cannot be made larger, so what a rival's calls cost is the answer.
  if (!software && overhead_ms >= 0.8 * ms && (!is_given || result.technique == "gs"))
    result.add_flag(draws > 1 && ms >= 4 * empty_ms ? bound_by_draws_flag : submit_bound_flag);
}

void conclude(WorkloadResult& workload, double precision) {
  const CaseResult& baseline = workload.results[0];
  const CaseResult* prebuilt = workload.find("prebuilt");
  for (CaseResult& result : workload.results) {
    if (!result.timed()) continue;
    result.time_ms = median_interval(result.samples_ms, workload.design);
    result.drift = find_drift(result.samples_ms);
    result.outliers = find_outliers(result.samples_ms);
    if (workload.is_empty()) result.add_flag(nothing_drawn_flag);
    if (result.drift) result.add_flag("drift");
    if (!result.outliers.empty()) result.add_flag("outliers");
    if (!result.time_ms.valid) result.add_flag("few-rounds");
    if (&result != &baseline && baseline.timed())
      result.speedup = speedup_over(baseline, result, workload.design, precision);
    if (!result.is_reference() && prebuilt != nullptr && prebuilt->timed())
      result.over_prebuilt = ratio_interval(result.samples_ms, prebuilt->samples_ms, workload.design).value;
  }
  rank_contestants(workload, precision);
}

}  // namespace gsb
