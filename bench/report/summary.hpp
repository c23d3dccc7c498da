// The answer in words, and the figures behind it: the report's "summary".
#pragma once

#include "bench/report/result.hpp"

namespace gsb {

Json summarize(const std::vector<WorkloadResult>& workloads);

}  // namespace gsb
