// All OpenGL work of a run happens in a worker process, so that no driver can take the results down with it.
#pragma once

#include "bench/run/messages.hpp"
#include "bench/run/options.hpp"
#include "bench/run/shared_inputs.hpp"
#include "impl/base/channel.hpp"

namespace gsb {

/// What `gsbench internal-worker` runs: answers requests until the parent goes.
int serve_worker();

/// The report's "device".
Json device_to_json(const OpenedDevice& device);

/// What one worker process spent on starting, which shows whether it found the GPU awake and the shaders cached.
struct WorkerCost {
  double open_ms = 0;
  uint64_t programs = 0;
  double link_ms = 0;
};

/// The parent's handle on the worker, which it replaces whenever one is lost.
class Worker {
 public:
  explicit Worker(DeviceOptions options) : options_(std::move(options)) {}
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker();

  /// Throws NoOpenGl.
  DeviceSurvey survey();
  /// As the first worker found it. Throws NoOpenGl.
  const OpenedDevice& device();
  /// The report's "timer".
  Json check_timer(bool thorough);
  /// By the wall clock if the timer failed its check. Nothing, with a warning, if the driver fails.
  std::optional<Balance> check_balance(Timer timer);
  /// Throws InputError when a user's effect does not compile or its pattern is faulty.
  void check_effect(const Workload& workload);
  /// Throws ChildLost too.
  Looked look(const Effect& effect, const std::vector<Knob>& knobs, std::string& png);
  Woken wake(const WakeRequest& request, const Workload& workload);
  Proven prove(const Effect& effect, const std::string& folder);
  /// A case that crashes or hangs the worker fails, and the others are measured anew.
  /// The result has no private path.
  WorkloadResult measure(const Workload& workload, MeasureRequest request);
  /// Frees what was kept for a workload's further blocks.
  void forget(const Workload& workload) { welds_.erase(&workload); }
  /// The next request goes to a fresh process, which finds the GPU awake and this one's shaders in the driver's cache.
  void retire();

  /// The most that any worker has held so far.
  uint64_t peak_memory_bytes = 0;
  /// Of each worker so far.
  std::vector<WorkerCost> costs;

 private:
  void start();
  /// For the device that the first worker opened, if there has been one.
  [[nodiscard]] ContextRequest context_request() const;
  void hold_device();
  void end();
  void send_folder(const Effect& effect);
  void send_assets(const Assets& assets);
  WorkloadResult measure_retrying(const Workload& workload, MeasureRequest request);
  void keep_welds(const Workload& workload);
  /// Throws what the worker threw, or ChildLost.
  template <class Request>
  typename Request::Reply ask(const Request& request, double timeout_s, std::string&& body = {}) {
    const Json reply = exchange(message_for(request), std::move(body), timeout_s);
    return reply.get<typename Request::Reply>();
  }
  Json exchange(Json head, std::string body, double timeout_s);

  DeviceOptions options_;
  std::optional<ChildLink> holder_;  // see hold_device
  std::optional<ChildLink> link_;
  OpenedDevice device_;
  bool opened_ = false;
  Assets sent_;
  std::map<std::string, SharedFiles> sent_folders_;  // by the effect's origin
  SharedInputs inputs_;
  std::map<const Workload*, std::string> welds_;
  std::string reply_body_;
  size_t shared_answers_ = 0;  // of the compiler's, those that the worker has
  std::string busy_;           // the technique that the worker last said it was using
};

}  // namespace gsb
