// One case, built in this process.
#pragma once

#include <functional>

#include "bench/run/options.hpp"
#include "impl/techniques/technique.hpp"

namespace gsb {

struct OneCase {
  /// `check_output` is called as soon as the inputs are known, before a device is opened. `must_emit` lets
  /// `wake_if_empty` change the workload.
  OneCase(const RunOptions& options, const std::function<void(const Plan&)>& check_output, bool must_emit = false);

  /// A translation is held to its original before anything is written. Throws DriverError.
  void verify_translation() const;

  Plan plan;
  const Workload& workload;
  std::string name;
  std::unique_ptr<Context> context;
  std::unique_ptr<Device> device;
  std::unique_ptr<Scene> scene;
  std::unique_ptr<Technique> technique;
};

}  // namespace gsb
