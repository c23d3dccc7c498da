// The report's "summary". docs/report.md describes the keys.
#pragma once

#include "bench/report/conclude/summary.hpp"

namespace gsb {

/// `summary` is of `workloads`.
Json summary_to_json(const Summary& summary, const std::vector<WorkloadResult>& workloads, const RunFacts& facts,
                     const Invocation& run);

}  // namespace gsb
