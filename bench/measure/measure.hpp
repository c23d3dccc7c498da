// Takes one workload through one visit to the device: admit, build, verify, and sample a block.
#pragma once

#include "bench/measure/compile_time.hpp"
#include "bench/measure/sample.hpp"
#include "impl/base/files.hpp"
#include "impl/look/wake.hpp"

namespace gsb {

enum class Task {
  Verify,
  Sample,  // verify, then add a block
  Gauge,   // give each case one rough, unverified sample, to choose sizes by
};

/// Under this key, a workload's "input" has the feeds that its run has chosen for textures.
constexpr const char* stand_ins_key = "stand_ins";

struct MeasureJob {
  SharedEffect effect;
  Values values;
  View view;
  Assets assets;
  /// One for each of the result's cases.
  std::vector<TechniqueInfo> techniques;

  Task task = Task::Verify;
  SampleSettings sampling;
  uint64_t budget_bytes = ~uint64_t{0};
  uint64_t free_bytes = 0;  // of video memory, if the driver tells
  std::optional<double> max_frame_ms;
  fs::path mismatch_stem;
  bool wants_picture = false;
  std::shared_ptr<Welds> welds;
  CompileTimes* compile_times = nullptr;  // if the first block is to time compiling
  bool times_first_draw = true;
};

/// With the textures that the workload's run has chosen.
SharedEffect with_stand_ins(const SharedEffect& effect, const WorkloadResult& workload);

/// `wake_unasked`; or nothing, if the effect does not fit the budget or cannot be drawn, which its cases will then say.
Woken wake_within(uint64_t budget_bytes, Device& device, const SharedEffect& effect, const Values& values,
                  const Assets& assets, bool time_is_asked);

/// `workload` comes with its cases named; those that are not ok are left as they are.
/// Throws InputError for a fault in a user's effect, and ContextLost.
void measure_workload(Device& device, const MeasureJob& job, WorkloadResult& workload, const BusyListener& busy = {});

}  // namespace gsb
