#include "bench/report/conclude/summary.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gsb {
namespace {

using Workloads = std::vector<WorkloadResult>;

Json axis_value(const WorkloadResult& workload, const Series& series) {
  return series.axis.empty() ? Json() : workload.params[series.axis];
}

// `clear` gives a workload's result, or nothing.
template <class Clear>
std::vector<Change> find_changes(const Workloads& workloads, const Series& series, Clear clear) {
  std::vector<Change> changes;
  const WorkloadResult* last = nullptr;
  for (const size_t i : series.workloads) {
    const std::string now = clear(workloads[i]);
    if (now.empty()) continue;
    if (last != nullptr && now != clear(*last))
      changes.push_back({{axis_value(*last, series), axis_value(workloads[i], series)}, clear(*last), now});
    last = &workloads[i];
  }
  return changes;
}

std::vector<Change> baseline_crossovers(const Workloads& workloads, const Series& series) {
  std::vector<Change> crossovers;
  for (const CaseResult& first : workloads[series.workloads[0]].results) {
    for (const Change& change : find_changes(workloads, series, [&](const WorkloadResult& workload) -> std::string {
           const CaseResult* result = workload.find(first.technique);
           const Verdict verdict = result != nullptr && result->speedup ? result->speedup->verdict : Verdict::Unclear;
           return verdict == Verdict::Faster || verdict == Verdict::Slower ? verdict_name(verdict) : "";
         }))
      crossovers.emplace_back(change).technique = first.technique;
  }
  return crossovers;
}

Stretch stretch_at(const WorkloadResult& workload, const Json& value) {
  if (workload.rounds() < min_rounds) return {};  // nobody was told apart, which is no tie
  Stretch stretch{value, value, {workload.leaders.begin(), workload.leaders.end()}};
  const auto contestants = std::ranges::count_if(
      workload.results, [](const CaseResult& result) { return result.timed() && !result.is_reference(); });
  stretch.is_everyone = contestants > 2 && std::ssize(stretch.leaders) == contestants;
  const auto speedup_of = [&](const std::string& technique) {
    return workload.find(technique)->speedup.value_or(Speedup());
  };
  if (!stretch.leaders.empty() && std::ranges::all_of(stretch.leaders, [&](const std::string& technique) {
        return speedup_of(technique).verdict == Verdict::Faster;
      })) {
    stretch.baseline = workload.results[0].technique;
    stretch.leads = {speedup_of(workload.leaders[0]).ratio.value};
  } else if (stretch.leaders.size() == 1) {
    stretch.leads = {workload.margin};
  }
  return stretch;
}

SeriesSummary summarize_series(const Workloads& workloads, const Series& series) {
  SeriesSummary summary{series};
  std::vector<Stretch>& stretches = summary.stretches;
  for (const size_t i : series.workloads) {
    Stretch next = stretch_at(workloads[i], axis_value(workloads[i], series));
    if (stretches.empty() || next.leaders != stretches.back().leaders || next.baseline != stretches.back().baseline) {
      stretches.push_back(std::move(next));
    } else {
      stretches.back().to = next.to;
      stretches.back().leads.insert(stretches.back().leads.end(), next.leads.begin(), next.leads.end());
    }
  }
  std::erase_if(stretches, [](const Stretch& each) { return each.leaders.empty(); });
  summary.winner_changes = find_changes(
      workloads, series, [](const WorkloadResult& each) { return each.leaders.size() == 1 ? each.leaders[0] : ""; });
  summary.crossovers = baseline_crossovers(workloads, series);
  return summary;
}

// For each axis and target size, the sweep with most results, and of equals the last.
void mark_longest(const Workloads& workloads, std::vector<SeriesSummary>& all) {
  std::map<std::pair<std::string, std::string>, SeriesSummary*> longest;
  const auto length = [&](const SeriesSummary& each) {
    return std::ranges::count_if(each.series.workloads, [&](size_t i) { return workloads[i].rounds() > 0; });
  };
  for (SeriesSummary& each : all) {
    if (each.stretches.empty()) continue;
    const Series& series = each.series;
    SeriesSummary*& kept = longest[{series.axis.empty() ? "~" + series.condition : series.axis,
                                    workloads[series.workloads[0]].target_name()}];
    if (kept == nullptr || length(each) >= length(*kept)) kept = &each;
  }
  for (const auto& [key, each] : longest) each->stands_out = true;
}

void add_speedups(const WorkloadResult& workload, EffectSummary& summary) {
  const CaseResult& first = workload.results[0];
  for (const CaseResult& result : workload.results) {
    if (!result.speedup || first.technique != summary.baseline || first.unsound() != nullptr ||
        result.unsound() != nullptr)
      continue;
    summary.speedups[result.technique].values.push_back(result.speedup->ratio.value);
    ++summary.speedups[result.technique].verdicts[result.speedup->verdict];
  }
}

void add_gs_costs(const WorkloadResult& workload, GsCosts& costs) {
  for (const auto& [family, cost] : workload.gs_cost) {
    ++costs[family].verdicts[cost.verdict];
    if (cost.verdict != Verdict::Unclear) costs[family].values.push_back(cost.ratio.value);
  }
}

EffectSummary summarize_effect(const Workloads& workloads, const std::vector<size_t>& positions, const RunFacts& run) {
  const WorkloadResult& first = workloads[positions[0]];
  EffectSummary summary{first.effect, first.results[0].technique};
  std::vector<const WorkloadResult*> members;
  for (const size_t i : positions) {
    members.push_back(&workloads[i]);
    add_speedups(workloads[i], summary);
    add_gs_costs(workloads[i], summary.gs_costs);
  }
  summary.decision = decide(members, run);
  for (const Series& series : find_series(workloads, positions))
    summary.series.push_back(summarize_series(workloads, series));
  mark_longest(workloads, summary.series);
  return summary;
}

}  // namespace

double Ratios::geometric_mean() const {
  const double logs =
      std::transform_reduce(values.begin(), values.end(), 0.0, std::plus(), [](double v) { return std::log(v); });
  return std::exp(logs / static_cast<double>(values.size()));
}

std::optional<Verdict> Ratios::joint_verdict() const {
  if (verdicts.size() - verdicts.count(Verdict::Unclear) > 1) return std::nullopt;
  const auto most = std::ranges::max_element(verdicts, {}, [](const auto& entry) { return entry.second; });
  return 2 * most->second > values.size() ? most->first : Verdict::Unclear;
}

std::vector<FrameSaving> Summary::frames() const {
  std::vector<const Decision*> decisions;
  decisions.reserve(effects.size());
  for (const EffectSummary& each : effects) decisions.push_back(&each.decision);
  return frame_savings(decisions);
}

Summary summarize(const Workloads& workloads, const RunFacts& run) {
  Summary summary;
  std::vector<std::string> effects;
  std::map<std::string, std::vector<size_t>> positions;
  for (size_t i = 0; i < workloads.size(); ++i) {
    const WorkloadResult& workload = workloads[i];
    if (!positions.contains(workload.effect)) effects.push_back(workload.effect);
    positions[workload.effect].push_back(i);
    add_gs_costs(workload, summary.gs_costs);
    if (!workload.left_out.empty()) {
      ++summary.left_out[workload.left_out];
    } else if (workload.rounds() > 0 && workload.rounds() < min_rounds) {
      ++summary.left_out["few-rounds"];
    }
    summary.has_translations |= std::ranges::any_of(
        workload.results, [](const CaseResult& result) { return result.translated && result.timed(); });
  }
  for (const std::string& effect : effects)
    summary.effects.push_back(summarize_effect(workloads, positions[effect], run));
  return summary;
}

}  // namespace gsb
