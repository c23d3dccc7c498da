// Times verified cases in paired rounds.
#pragma once

#include "bench/measure/case.hpp"
#include "bench/stats/stopping.hpp"
#include "bench/timing/timer.hpp"

namespace gsb {

struct SampleSettings {
  Timer timer;
  StoppingRule stopping;
  uint64_t seed = 1;
  bool software = false;
};

/// Fills in each live case's samples and timing details. Returns why sampling stopped.
std::string sample_cases(const Scene& scene, std::vector<Case>& cases, const SampleSettings& settings,
                         const BusyListener& busy);

}  // namespace gsb
