// Times verified cases in paired rounds, a block at a time.
#pragma once

#include "bench/measure/case.hpp"
#include "bench/stats/stopping.hpp"
#include "bench/timing/timer.hpp"

namespace gsb {

struct SampleSettings {
  Timer timer;
  BlockLength length;
  uint64_t seed = 1;
  /// Asked when the warm-up begins.
  std::function<double()> warm_up_ms = [] { return 0.0; };
};

/// Adds one block to `workload`, whose results are those of `cases`. The first block also settles the batches' lengths.
void sample_block(const Scene& scene, std::vector<Case>& cases, const SampleSettings& settings,
                  WorkloadResult& workload, const BusyListener& busy);

/// Gives each case one rough sample, by the wall clock, after a warm-up: enough to choose sizes by.
void gauge_cases(const Scene& scene, std::vector<Case>& cases, const SampleSettings& settings,
                 const BusyListener& busy);

}  // namespace gsb
