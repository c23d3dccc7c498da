// What a terminal shows while a run goes on: the device, the timer, and a table for each workload.
#pragma once

#include "bench/report/result.hpp"
#include "bench/report/words/format.hpp"

namespace gsb {

/// The device's name, and plain warnings about what its times mean.
std::string describe_device(const Json& device);
std::string describe_timer(const Json& timer, bool with_evidence);

std::string workload_table(const WorkloadResult& workload, bool software);

}  // namespace gsb
