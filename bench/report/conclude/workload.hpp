// From a workload's samples to its medians, speed-ups, verdicts, flags and winner.
#pragma once

#include "bench/report/result.hpp"
#include "bench/timing/timer.hpp"

namespace gsb {

/// Sums up a case's side samples, and flags a time that may not be the GPU's.
void conclude_timing(CaseResult& result, const Timer& timer, bool software, uint64_t draws = 1, bool is_given = false);

Speedup speedup_over(const CaseResult& baseline, const CaseResult& result, const Design& design, double precision);

void conclude(WorkloadResult& workload, double precision);

}  // namespace gsb
