// Keeps a run from timing a user's shaders at rest, unless that was asked for.
#pragma once

#include "bench/run/worker.hpp"

namespace gsb {

/// Gives the workloads of each such effect a time and textures at which it shows, and says in each what it depends on.
void wake_workloads(Plan& plan, Worker& worker, uint64_t budget_bytes);

}  // namespace gsb
