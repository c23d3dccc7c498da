// All that is concluded across workloads: each effect's decision, who leads its sweeps, and the means.
#pragma once

#include <set>

#include "bench/report/conclude/frame.hpp"
#include "bench/report/conclude/series.hpp"

namespace gsb {

using VerdictCounts = std::map<Verdict, size_t>;

/// Between two clear results of a sweep, passing over whatever is unclear between them.
struct Change {
  std::pair<Json, Json> between;
  std::string from;
  std::string to;
  std::string technique{};  // for a change of verdict: whose
};

/// A stretch of a sweep with the same leaders.
struct Stretch {
  Json from;  // null in a series with no axis
  Json to;
  std::set<std::string> leaders;
  bool is_everyone = false;
  /// What their lead is measured against, if they have one: the baseline, or else the runner-up.
  std::optional<std::string> baseline{};
  Samples leads{};
};

struct SeriesSummary {
  Series series;
  std::vector<Stretch> stretches{};
  std::vector<Change> winner_changes{};
  std::vector<Change> crossovers{};
  /// It is the effect's longest for its axis and target, so that the summary's few lines tell of it.
  bool stands_out = false;
};

/// Ratios from several workloads.
struct Ratios {
  Samples values;
  VerdictCounts verdicts;

  [[nodiscard]] double geometric_mean() const;
  [[nodiscard]] size_t count(Verdict verdict) const { return verdicts.contains(verdict) ? verdicts.at(verdict) : 0; }
  /// That of the majority; nothing if clear ones contradict each other.
  [[nodiscard]] std::optional<Verdict> joint_verdict() const;
};

/// By family: the best geometry shader's time over that of the family's best. Only clear verdicts have values.
using GsCosts = std::map<std::string, Ratios>;

struct EffectSummary {
  std::string effect;
  std::string baseline;
  Decision decision;
  std::map<std::string, Ratios> speedups;  // by technique
  GsCosts gs_costs;
  std::vector<SeriesSummary> series;
};

/// It points into the workloads.
struct Summary {
  std::vector<EffectSummary> effects;
  GsCosts gs_costs;
  /// By flag: the workloads that were timed, and have no part in the winners, the crossovers and the means.
  std::map<std::string, size_t> left_out;
  bool has_translations = false;

  [[nodiscard]] std::vector<FrameSaving> frames() const;
};

Summary summarize(const std::vector<WorkloadResult>& workloads, const RunFacts& run);

}  // namespace gsb
