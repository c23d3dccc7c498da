// Keeps a run from timing a user's shaders at rest, unless that was asked for.
#pragma once

#include "bench/run/worker.hpp"

namespace gsb {

/// Gives the workloads of each such effect a time and textures at which it shows, and says in each what it depends on.
void wake_workloads(Plan& plan, Worker& worker, uint64_t budget_bytes);

/// The same choice in this process, and only if nothing is emitted: exported code could then be checked against
/// nothing.
void wake_if_empty(Workload& workload, Device& device, uint64_t budget_bytes);

}  // namespace gsb
