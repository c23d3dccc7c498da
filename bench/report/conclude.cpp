#include "bench/report/conclude.hpp"

#include "bench/stats/diagnostics.hpp"

namespace gsb {
namespace {

Speedup speedup_over(const CaseResult& baseline, const CaseResult& result, double precision) {
  const Interval ratio = ratio_interval(baseline.samples_ms, result.samples_ms);
  if (baseline.has_flag(timer_unreliable_flag) || result.has_flag(timer_unreliable_flag)) {
    return {ratio, Verdict::Unclear, "the timer disagrees with the wall clock: use --timer auto or --timer wall"};
  }
  const Verdict verdict = judge(ratio, precision);
  return {ratio, verdict, verdict == Verdict::Unclear ? how_to_settle(ratio, precision, result.samples_ms.size()) : ""};
}

std::pair<std::vector<std::string>, double> leaders_among(const std::vector<const CaseResult*>& cases,
                                                          double precision) {
  std::vector<Samples> samples;
  samples.reserve(cases.size());
  for (const CaseResult* result : cases) samples.push_back(result->samples_ms);
  const Standing standing = rank(samples, precision);
  std::vector<std::string> names;
  names.reserve(standing.leaders.size());
  for (const size_t leader : standing.leaders) names.push_back(cases[leader]->technique);
  return {names, standing.margin};
}

}  // namespace

void conclude(WorkloadResult& workload, double precision) {
  const CaseResult& baseline = workload.results[0];
  const CaseResult* prebuilt = workload.find("prebuilt");
  std::vector<const CaseResult*> contestants;
  std::map<std::string, std::vector<const CaseResult*>> families;
  bool timer_reliable = true;
  for (CaseResult& result : workload.results) {
    if (!result.timed()) continue;
    result.time_ms = median_interval(result.samples_ms);
    result.drift = find_drift(result.samples_ms);
    result.outliers = find_outliers(result.samples_ms);
    if (result.drift) result.flags.emplace_back("drift");
    if (!result.outliers.empty()) result.flags.emplace_back("outliers");
    if (!result.time_ms.valid) result.flags.emplace_back("few-rounds");
    if (&result != &baseline && baseline.timed()) result.speedup = speedup_over(baseline, result, precision);
    if (result.is_reference()) continue;
    if (prebuilt != nullptr && prebuilt->timed())
      result.over_prebuilt = ratio_interval(result.samples_ms, prebuilt->samples_ms).value;
    timer_reliable &= !result.has_flag(timer_unreliable_flag);
    contestants.push_back(&result);
    families[result.family].push_back(&result);
  }
  if (!timer_reliable || contestants.size() < 2) return;
  std::tie(workload.leaders, workload.margin) = leaders_among(contestants, precision);
  for (const auto& [family, members] : families)
    workload.family_leaders[family] = leaders_among(members, precision).first;
}

}  // namespace gsb
