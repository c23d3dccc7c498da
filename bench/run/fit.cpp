#include "bench/run/fit.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>

#include "bench/run/progress.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

struct FrameTimes {
  double fastest_ms = HUGE_VAL;
  double slowest_ms = 0;
};

// Times one workload at growing sizes.
class Climb {
 public:
  Climb(Worker& worker, const MeasureRequest& request, StatusLine& status, std::string title)
      : worker_(worker), request_(request), status_(status), title_(std::move(title)) {}

  /// Nothing if a case that ran at a smaller size does not run at this one, or may not fit.
  std::optional<FrameTimes> gauge(Workload& workload) {
    MeasureRequest request = request_;
    request.workload = workload.blank;
    // The last size has done what the admission's smaller steps would.
    const auto size = static_cast<double>(workload.input_size());
    if (last_size_ > 0 && 2 * last_ms_ * size / last_size_ < request.max_frame_ms) request.max_frame_ms = 0;
    status_.show(fmt::format("{}: {}/{}", title_, workload.blank.effect, workload.blank.label));
    const WorkloadResult gauged = worker_.measure(workload, request);
    StatusLine::clear();

    FrameTimes times;
    size_t cases = 0;
    for (const CaseResult& result : gauged.results) {
      if (!result.timed() || result.has_flag(may_not_fit_flag)) continue;
      ++cases;
      times.slowest_ms = std::max(times.slowest_ms, result.time_ms.value);
      if (!result.is_reference()) times.fastest_ms = std::min(times.fastest_ms, result.time_ms.value);
    }
    if (cases < most_cases_) return std::nullopt;
    most_cases_ = cases;
    // A case that was skipped here has no time to go by, so it must meet the admission again.
    const bool is_whole = std::ranges::none_of(gauged.results, &CaseResult::skipped);
    last_size_ = is_whole ? size : 0;
    last_ms_ = times.slowest_ms;
    workload.gauged = is_whole && times.slowest_ms < request_.max_frame_ms;
    return times;
  }

 private:
  Worker& worker_;
  const MeasureRequest& request_;
  StatusLine& status_;
  std::string title_;
  size_t most_cases_ = 1;
  double last_size_ = 0;
  double last_ms_ = 0;
};

// Where a sweep has other axes, the middle of those stands for all.
template <class Belongs>
Workload* middle_workload(Plan& plan, Belongs belongs) {
  std::vector<Workload*> members;
  for (Workload& workload : plan.workloads) {
    if (belongs(workload)) members.push_back(&workload);
  }
  return members.empty() ? nullptr : members[members.size() / 2];
}

std::vector<uint64_t> fit_ladder(Plan& plan, const std::string& name, Climb climb) {
  return choose_rungs(rungs_of(plan, name), plan.ladders.at(name), [&](uint64_t size) -> std::optional<double> {
    const std::optional<FrameTimes> times = climb.gauge(*middle_workload(
        plan, [&](const Workload& each) { return each.ladders.contains(name) && each.input_size() == size; }));
    return times ? std::optional(times->slowest_ms) : std::nullopt;
  });
}

// With no target, a mesh is repeated only if its frames are next to empty ones, and then until those hardly count.
uint64_t fit_repeats(const Workload& once, std::optional<double> target_ms, double empty_ms, Climb climb) {
  constexpr uint64_t step = 4;
  uint64_t taken = 1;
  for (uint64_t repeats = 1; repeats * once.input_size() <= std::max(largest_rung, once.input_size());
       repeats *= step) {
    Workload workload = once;
    repeat_input(workload, repeats);
    const std::optional<FrameTimes> times = climb.gauge(workload);
    if (!times) break;
    taken = repeats;
    if (target_ms ? 2 * times->slowest_ms >= *target_ms : times->fastest_ms >= (repeats == 1 ? 3 : 20) * empty_ms)
      break;
  }
  return taken;
}

}  // namespace

void fit_sizes(Plan& plan, Worker& worker, MeasureRequest request) {
  request.task = Task::Gauge;
  request.wants_picture = false;
  // A software renderer draws inside the calls, so no mesh is too small for it.
  const double empty_ms = worker.device().info.software ? 0 : request.timer.empty_frame_ms();
  auto targets = plan.repeat_targets;
  std::erase_if(targets, [&](const auto& each) { return !each.second && empty_ms == 0; });

  StatusLine status;
  size_t begun = 0;
  const auto climb = [&] {
    return Climb(worker, request, status,
                 fmt::format("[{}/{}] choosing sizes", ++begun, plan.ladders.size() + targets.size()));
  };
  LadderSizes chosen;
  // In the plan's order, in which neighbours have the same kind of input.
  for (const Workload& workload : plan.workloads) {
    for (const std::string& name : workload.ladders) {
      if (!plan.sizes.contains(name) && !chosen.contains(name)) chosen[name] = fit_ladder(plan, name, climb());
    }
  }
  for (const auto& entry : targets) {
    const std::string& name = entry.first;
    const Workload* middle = middle_workload(plan, [&](const Workload& each) { return each.repeats_name == name; });
    if (middle == nullptr || plan.sizes.contains(name)) continue;
    const uint64_t repeats = fit_repeats(*middle, entry.second, empty_ms, climb());
    chosen[name] = {repeats};
    if (repeats > 1)
      spdlog::info("{} is repeated {} times for {}, to load the device; --repeat 1 draws it once",
                   middle->blank.input["name"].get<std::string>(), with_commas(repeats), middle->blank.effect);
  }
  keep_sizes(plan, chosen);
}

}  // namespace gsb
