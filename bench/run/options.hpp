// The options of `run` and `verify`.
#pragma once

#include "bench/plan/plan.hpp"
#include "bench/report/run_facts.hpp"
#include "impl/gl/context.hpp"
#include "impl/gl/limits.hpp"
#include "impl/gl/memory.hpp"

namespace gsb {

struct DeviceOptions {
  ContextRequest context;
  std::vector<std::string> limits;
  std::string timer = "auto";
  /// How long the driver may stay silent before it counts as hung.
  double timeout_s = 60;

  /// Of `--for`, or null. Throws InputError for a bad limit.
  [[nodiscard]] const Api* target() const { return lower_limits({}, limits).api; }
};

struct RunOptions {
  Selection selection;
  DeviceOptions device;
  Overridable overrides;
  uint64_t max_memory_bytes = 0;  // 0 leaves it to memory_budget
  std::optional<double> allowance_percent;
  std::string sizes_from;
  std::string output;
  std::string language;  // of `gsbench shaders`; by default, that of the API
  std::string benchmark_out;
  bool resume = false;
  bool force = false;
  bool no_page = false;
  bool verbose = false;
  bool dry_run = false;
  bool list_cases = false;
  bool verify_only = false;
  std::vector<std::string> arguments;

  /// `free_bytes` is what the driver says is free, or 0.
  [[nodiscard]] uint64_t memory_budget(uint64_t free_bytes) const {
    if (max_memory_bytes > 0) return max_memory_bytes;
    return free_bytes > 0 ? safe_share_of(free_bytes) : uint64_t{2} << 30;
  }
};

/// The command line's settings over the suite's over the defaults.
struct RunSettings {
  RunSettings(const RunOptions& options, const Plan& plan);
  /// A GPU's watchdog may strike after 640 ms (i915); a software renderer has none.
  [[nodiscard]] double frame_limit_ms(bool software) const { return max_frame_ms.value_or(software ? 30'000 : 500); }

  StoppingRule stopping;
  double worth = default_worth;
  std::optional<double> max_frame_ms;
};

std::string dry_run_text(const Plan& plan, const RunSettings& settings);

/// Returns the exit status.
int run_plan(const RunOptions& options);

}  // namespace gsb
