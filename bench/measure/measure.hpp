// Takes one workload from its description to its results: admit, build, verify, sample, conclude.
#pragma once

#include "bench/measure/sample.hpp"
#include "impl/base/files.hpp"

namespace gsb {

struct MeasureJob {
  SharedEffect effect;
  Values values;
  Size size{512, 512};
  Assets assets;
  /// One for each of the result's cases.
  std::vector<TechniqueInfo> techniques;

  /// Nothing only verifies.
  std::optional<SampleSettings> sampling;
  uint64_t budget_bytes = ~uint64_t{0};
  std::optional<double> max_frame_ms;
  fs::path mismatch_stem;
  bool wants_picture = false;
};

/// `workload` comes with its cases named; those that are not ok are left as they are.
/// Throws InputError for a fault in a user's effect, and ContextLost.
void measure_workload(Device& device, const MeasureJob& job, WorkloadResult& workload, const BusyListener& busy = {});

}  // namespace gsb
