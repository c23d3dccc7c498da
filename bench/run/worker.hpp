// All OpenGL work of a run happens in a worker process, so that no driver can take the results down with it.
#pragma once

#include "bench/run/options.hpp"
#include "impl/base/channel.hpp"

namespace gsb {

/// What `gsbench internal-worker` runs: answers requests until the parent goes.
int serve_worker();

/// The parent's handle on the worker, which it replaces whenever one is lost.
class Worker {
 public:
  explicit Worker(DeviceOptions options) : options_(std::move(options)) {}

  /// "devices" and "failures". Throws NoOpenGl.
  Json survey();
  /// The report's "device". Throws NoOpenGl.
  const Json& device();
  /// The report's "timer".
  Json check_timer(bool thorough);
  /// Throws InputError when a user's effect does not compile or its pattern is faulty.
  void check_effect(const Workload& workload);
  /// `job` has the run's settings. A case that crashes or hangs the worker fails, and the others are measured anew.
  WorkloadResult measure(const Workload& workload, Json job);

  /// The most that any worker has held so far.
  uint64_t peak_memory_bytes = 0;

 private:
  void start();
  void send_assets(const Assets& assets);
  /// Throws what the worker threw, or ChildLost.
  Json ask(const Json& request, double timeout_s);

  DeviceOptions options_;
  std::optional<ChildLink> link_;
  Json device_ = Json::object();
  bool opened_ = false;
  Assets sent_;
  std::string busy_;  // the technique that the worker last said it was using
};

}  // namespace gsb
