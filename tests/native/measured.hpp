// Workloads with made-up times, for the tests of what is concluded from them.
#pragma once

#include "bench/report/conclude/workload.hpp"
#include "bench/report/summary_json.hpp"
#include "bench/report/words/sentences.hpp"
#include "bench/stats/stopping.hpp"
#include "impl/base/random.hpp"
#include "tests/native/support.hpp"

namespace gsb::test {

using Times = std::vector<std::pair<std::string, double>>;

inline WorkloadResult measured(int count, const Times& times, double noise = 0.004, size_t rounds = 20) {
  WorkloadResult workload{.effect = "sparks", .label = fmt::format("count:{}", count), .size = {8, 8}};
  workload.params = {{"count", count}};
  workload.input = {{"name", "generated"}, {"primitives", count}};
  workload.design = {spread_rounds(rounds, planned_blocks({.rounds = rounds})), 0.02};
  Random random(static_cast<uint64_t>(count));
  for (const auto& [technique, ms] : times) {
    CaseResult& result = workload.results.emplace_back();
    result.technique = technique;
    result.family = family_name(find_technique(technique).family);
    for (size_t i = 0; i < rounds; ++i) result.samples_ms.push_back(rounded(ms * (1 + noise * random.unit())));
  }
  workload.expected_primitives = static_cast<uint64_t>(count);
  conclude(workload, 0.02);
  explain_unclear(workload, 0.02);
  return workload;
}

inline Json summary_of(const std::vector<WorkloadResult>& workloads, const RunFacts& facts = {},
                       const Invocation& run = {}) {
  return summary_to_json(summarize(workloads, facts), workloads, facts, run);
}

}  // namespace gsb::test
