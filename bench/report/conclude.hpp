// From a workload's samples to its medians, speed-ups, verdicts, flags and winner.
#pragma once

#include "bench/report/result.hpp"

namespace gsb {

/// The flag of a case whose timer is so far from the wall clock that nothing may be concluded from it.
constexpr const char* timer_unreliable_flag = "timer-unreliable";

void conclude(WorkloadResult& workload, double precision);

}  // namespace gsb
