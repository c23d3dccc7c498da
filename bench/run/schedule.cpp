#include "bench/run/schedule.hpp"

#include <algorithm>

#include "bench/report/conclude/contest.hpp"
#include "bench/report/conclude/workload.hpp"
#include "bench/report/words/sentences.hpp"
#include "bench/run/record.hpp"

namespace gsb {
namespace {

// Enough to set a workload's blocks seconds apart, and few enough that results appear while a long suite runs.
constexpr size_t largest_group = 32;
// Of a total time: where a driver is slow to make machine code, timing that must not crowd out the samples.
constexpr double first_draws_share = 0.04;

bool is_finished(const WorkloadResult& workload) { return !workload.stopped_by.empty() || workload.rounds() == 0; }

}  // namespace

Schedule::Schedule(const Plan& plan, Worker& worker, MeasureRequest request, const RunSettings& settings,
                   double start_ms, fs::path mismatch_folder)
    : plan_(plan),
      worker_(worker),
      request_(std::move(request)),
      rule_(settings.stopping),
      worth_(settings.worth),
      start_ms_(start_ms),
      mismatch_folder_(std::move(mismatch_folder)) {}

void Schedule::run(const std::function<void()>& changed) {
  const auto note_picture = [&](const WorkloadResult& workload) {
    if (!workload.picture.empty()) pictured_.insert(workload.effect);
  };
  std::ranges::for_each(finished, note_picture);
  std::ranges::for_each(pending, note_picture);
  const size_t total = plan_.workloads.size();
  Progress progress(0.2 + block_length(rule_, 0).seconds);
  while (finished.size() < total) {
    const size_t left = total - finished.size();
    const size_t end = finished.size() + std::max(pending.size(), divide_up(left, divide_up(left, largest_group)));
    while (finished.size() < end) {
      worker_.retire();
      for (size_t position = finished.size(); position < end; position = std::max(position + 1, finished.size())) {
        const size_t place = position - finished.size();
        const bool is_new = place == pending.size();
        const bool is_open = is_new || !is_finished(pending[place]);
        if (is_open && !is_new && pending[place].design.gives_verdicts() && is_out_of_time(end)) {
          conclude_by("total-time", pending[place]);
        } else if (is_open) {
          WorkloadResult workload = is_new ? plan_.workloads[position].blank : pending[place];
          progress.begin(end, total, seconds_left(progress), workload.effect + "/" + workload.label);
          advance(position, workload);
          progress.end();
          note_picture(workload);
          (is_new ? pending.emplace_back() : pending[place]) = std::move(workload);
        }
        const size_t finished_before = finished.size();
        for (; !pending.empty() && is_finished(pending.front()); pending.pop_front()) {
          worker_.forget(plan_.workloads[finished.size()]);
          finished.push_back(std::move(pending.front()));
        }
        if (is_open || finished.size() > finished_before) changed();
      }
    }
  }
}

void Schedule::advance(size_t position, WorkloadResult& workload) {
  MeasureRequest request = request_;
  request.workload = workload;
  request.mismatch_stem = to_text(mismatch_folder_ / to_path(fmt::format("{}-{}", workload.effect, position + 1)));
  request.wants_picture &= !pictured_.contains(workload.effect);
  request.length = block_length(rule_, workload.design.block_rounds.size());
  request.order_seed += position;
  request.times_first_draw = rule_.total_time_s == 0 || first_draws_ms_ < 1000 * first_draws_share * rule_.total_time_s;
  const bool is_first_block = workload.rounds() == 0;
  if (plan_.workloads[position].gauged) request.max_frame_ms = 0;
  workload = worker_.measure(plan_.workloads[position], std::move(request));

  std::vector<Samples> live;
  for (CaseResult& result : workload.results) {
    if (is_first_block && result.compile) first_draws_ms_ += result.compile->first_draw_ms.value_or(0);
    if (result.timed()) live.push_back(result.samples_ms);
  }
  workload.design.allowance = rule_.allowance;
  if (live.empty()) return;
  const char* reason = reason_to_stop(rule_, live, workload.design, workload.sampled_s);
  if (rule_.total_time_s > 0 && workload.design.gives_verdicts()) {
    const std::optional<Contest> contest = hold_contest(workload, worth_);
    if (contest && contest->firm) reason = "decided";
  }
  if (reason != nullptr) conclude_by(reason, workload);
}

void Schedule::conclude_by(const char* reason, WorkloadResult& workload) {
  workload.stopped_by = reason;
  for (CaseResult& result : workload.results) {
    if (result.timed())
      conclude_timing(result, request_.timer, worker_.device().info.software, workload.draws(), workload.is_given());
  }
  conclude(workload, rule_.precision);
  explain_unclear(workload, rule_.precision);
}

size_t Schedule::blocks_left(size_t each) const {
  size_t left = (plan_.workloads.size() - finished.size() - pending.size()) * each;
  for (const WorkloadResult& workload : pending)
    left += is_finished(workload) ? 0 : each - std::min(each, workload.design.block_rounds.size());
  return left;
}

double Schedule::seconds_left(const Progress& progress) const {
  if (request_.task != Task::Sample) return progress.seconds_for(blocks_left(1));
  const double most_s = progress.seconds_for(blocks_left(planned_blocks(rule_)));
  if (rule_.total_time_s == 0) return most_s;
  const double allowed_s = rule_.total_time_s - (steady_ms() - start_ms_) / 1000;
  return std::min(most_s, std::max(allowed_s, progress.seconds_for(blocks_left(min_blocks))));
}

bool Schedule::is_out_of_time(size_t end) const {
  const double share = static_cast<double>(end) / static_cast<double>(plan_.workloads.size());
  return rule_.total_time_s > 0 && steady_ms() - start_ms_ >= 1000 * share * rule_.total_time_s;
}

}  // namespace gsb
