// `gsbench run` and `gsbench verify`: walks the plan, and keeps the table and the report up to date.
#include <fmt/ranges.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <set>

#include "bench/measure/gbench.hpp"
#include "bench/measure/verify.hpp"
#include "bench/report/summary_json.hpp"
#include "bench/report/words/balance_text.hpp"
#include "bench/report/words/ending.hpp"
#include "bench/report/words/frame_text.hpp"
#include "bench/report/words/replacement.hpp"
#include "bench/report/words/table.hpp"
#include "bench/run/built_once.hpp"
#include "bench/run/fit.hpp"
#include "bench/run/page.hpp"
#include "bench/run/progress.hpp"
#include "bench/run/record.hpp"
#include "bench/run/resting.hpp"
#include "bench/run/schedule.hpp"
#include "impl/base/console.hpp"
#include "impl/os/os.hpp"

namespace gsb {
namespace {

// What standard output does not take goes to a file, since it may have taken an hour to measure.
void hand_over(const std::string& json, const char* file_name) {
  const std::error_code failure = console::write(json);
  if (!failure) return;
  std::string rescue;
  try {
    const fs::path path = new_report_path().replace_filename(file_name);
    write_file(path, json);
    rescue = fmt::format("the results are in {} instead", to_text(path));
  } catch (const InputError& error) {
    rescue = fmt::format("the results are lost: {}", error.what());
  }
  throw InputError("cannot write to standard output: {}; {}", failure.message(), rescue);
}

// Beside the report. `verify` may have none, and its pictures then go where a report would.
fs::path mismatch_folder(const fs::path& report) {
  return report.empty() ? results_folder() / "mismatches"
                        : report.parent_path() / to_path(to_text(report.stem()) + "-mismatches");
}

// They would pass for pictures of the new report.
void remove_mismatch_pictures(const fs::path& report) {
  const std::vector<fs::path> pictures = mismatch_pictures_in(mismatch_folder(report));
  std::error_code ignored;
  for (const fs::path& picture : pictures) fs::remove(picture, ignored);
  if (!pictures.empty() && !fs::is_symlink(mismatch_folder(report), ignored))
    fs::remove(mismatch_folder(report), ignored);  // which fails unless it is empty
}

class Runner {
 public:
  Runner(const RunOptions& options, Plan plan)
      : options_(options), plan_(std::move(plan)), settings_(options, plan_), worker_(options.device) {}

  int run() {
    os::keep_awake();
    const std::optional<Report> earlier = prepare();
    if (!earlier && !path_.empty()) remove_mismatch_pictures(path_);
    Schedule schedule(plan_, worker_, request(), settings_, start_ms_, mismatch_folder(path_));
    if (earlier) {
      schedule.finished = earlier->workloads;
      schedule.pending.assign(earlier->pending.begin(), earlier->pending.end());
    }
    for (; recorded_ < schedule.finished.size(); ++recorded_) show_table(schedule.finished[recorded_]);
    try {
      schedule.run([&] { record(schedule); });
      built_once_ =
          time_built_once(plan_, schedule.finished, facts(), worker_, request(), std::max(2.0, 0.05 * seconds()));
    } catch (const Interrupted&) {
      finish(schedule);
      spdlog::warn("interrupted{}", writer_ ? "; the same command with --resume goes on from here" : "");
      return 130;
    }
    finish(schedule);
    if (writer_ && wants_page()) draw_page(path_, options_.force);
    const auto has_broken = [](const WorkloadResult& workload) {
      return std::ranges::any_of(workload.results, &CaseResult::broken);
    };
    if (std::ranges::none_of(schedule.finished, has_broken)) return 0;
    if (path_.empty()) spdlog::info("the pictures of any mismatch are under {}", to_text(results_folder()));
    return 1;
  }

 private:
  // With JSON on standard output, that holds nothing else.
  void show(const std::string& text) const {
    if (options_.output == "-" || options_.benchmark_out == "-") {
      console::write_error(text);
    } else {
      console::write(text);
    }
  }

  [[nodiscard]] bool shows_tables() const {
    return options_.verbose || options_.verify_only || !options_.selection.effects.empty();
  }

  void show_table(const WorkloadResult& workload) const {
    if (shows_tables()) show(workload_table(workload, software()));
  }

  [[nodiscard]] RunFacts facts() const {
    const Timer timer = timer_from_json(head_["timer"]);
    RunFacts run{settings_.stopping,
                 settings_.worth,
                 std::nullopt,
                 software(),
                 timer.empty_frame_ms(),
                 safe_share_of(head_["device"].value("free_memory_bytes", uint64_t{0})),
                 options_.device.target(),
                 built_once_,
                 balance_of(head_["device"]),
                 std::max(timer.least_dispatch_ms - timer.least_draw_ms, 0.0)};
    const auto note_fit = [&](double ms) { run.fit_ms = std::max(run.fit_ms.value_or(0), ms); };
    for (const auto& [name, fit] : plan_.ladders) note_fit(fit.frame_ms);
    for (const auto& [name, target_ms] : plan_.repeat_targets) {
      if (target_ms) note_fit(*target_ms);
    }
    return run;
  }

  [[nodiscard]] bool software() const { return head_["device"]["software"] == true; }

  [[nodiscard]] bool wants_page() const {
    return !options_.verify_only && !options_.no_page && options_.benchmark_out != "-";
  }

  // Refuses to lose any file, and sets path_ unless the report gets a new folder. Returns the report to go on with.
  std::optional<std::pair<fs::path, Report>> claim_outputs(const Json& description) {
    if (!options_.output.empty() &&
        fs::weakly_canonical(to_path(options_.output)) == fs::weakly_canonical(to_path(options_.benchmark_out))) {
      throw InputError("-o and --benchmark_out both name {}", options_.output);
    }
    if (options_.resume && options_.output == "-") throw InputError("--resume needs a report in a file, not -o -");
    const OutputGuard guard{plan_.files, options_.force};
    if (!options_.benchmark_out.empty() && options_.benchmark_out != "-") {
      claims_.push_back(claim_output(to_path(options_.benchmark_out)));
      guard.require_replaceable(to_path(options_.benchmark_out));
    }
    if (options_.output != "-") path_ = to_path(options_.output);
    if (!path_.empty()) claims_.push_back(claim_output(path_));
    auto earlier = options_.resume ? find_resumable(options_.output, description) : std::nullopt;
    if (earlier && path_.empty()) claims_.push_back(claim_output(path_ = earlier->first));
    for (const fs::path& picture : mismatch_pictures_in(mismatch_folder(path_)))
      refuse_overwriting_input(picture, plan_.files);
    if (path_.empty()) return earlier;
    if (earlier) {
      guard.require_resumable(path_);
    } else {
      guard.require_replaceable(path_);
    }
    if (wants_page()) require_replaceable_page(path_, guard);
    return earlier;
  }

  // In order of cost, so that a mistake is reported as early as it can be. Returns the report to go on with.
  std::optional<Report> prepare() {
    const Json description = describe_run(options_, plan_);
    const auto earlier = claim_outputs(description);
    head_ = {{"gsbench_format", report_format},
             {"device", device_to_json(worker_.device())},
             {"timer", {{"method", "none"}}}};
    head_.update(description);
    if (earlier) require_same_device(earlier->second.json["device"], head_["device"]);
    check_user_effects();
    wake_workloads(plan_, worker_, options_.memory_budget(worker_.device().free_memory_bytes));
    show(wrap_lines(describe_device(head_["device"]), os::terminal_columns()));
    if (const Api* target = options_.device.target()) show(wrap_lines(target_caveat(*target), os::terminal_columns()));

    if (earlier) {
      for (const char* key : {"timer", "run"}) head_[key] = earlier->second.json[key];
      if (const Json& device = earlier->second.json["device"]; device.contains("balance"))
        head_["device"]["balance"] = device["balance"];
      earlier_seconds_ = earlier->second.json.value("duration_s", 0.0);
      keep_sizes(plan_, sizes_in(earlier->second, to_text(earlier->first)));
      if (earlier->second.workloads.size() + earlier->second.pending.size() > plan_.workloads.size())
        throw InputError("{}: the report is damaged: it has more workloads than its run planned",
                         to_text(earlier->first));
    } else {
      if (!options_.verify_only) check_device();
      fit_sizes(plan_, worker_, request());
      head_["run"]["planned_workloads"] = plan_.workloads.size();
      head_["run"]["settings"]["max_memory_bytes"] = request().budget_bytes;
      if (!plan_.sizes.empty()) head_["run"]["sizes"] = plan_.sizes;
    }
    if (path_.empty() && options_.output != "-" && !options_.verify_only)
      claims_.push_back(claim_output(path_ = new_report_path()));
    if (!path_.empty()) writer_.emplace(path_, head_, earlier ? earlier->second.json["workloads"] : Json::array());
    if (!options_.verify_only) show(wrap_lines(describe_timer(head_["timer"], false), os::terminal_columns()));
    return earlier ? std::optional(earlier->second) : std::nullopt;
  }

  void check_device() {
    head_["timer"] = worker_.check_timer(false);
    if (const std::optional<Balance> balance = worker_.check_balance(timer_from_json(head_["timer"])))
      head_["device"]["balance"] = balance_to_json(*balance);
  }

  void check_user_effects() {
    std::set<std::string> checked;
    for (const Workload& workload : plan_.workloads) {
      std::string constants = workload.effect->origin;
      for (const Parameter& parameter : workload.effect->parameters) {
        if (parameter.role == ParameterRole::Constant)
          constants += fmt::format(" {}", workload.values.at(parameter.name));
      }
      if (!workload.effect->files.empty() && checked.insert(constants).second) worker_.check_effect(workload);
    }
  }

  MeasureRequest request() {
    return {.task = options_.verify_only ? Task::Verify : Task::Sample,
            .budget_bytes = options_.memory_budget(worker_.device().free_memory_bytes),
            .max_frame_ms = settings_.frame_limit_ms(software()),
            .wants_picture = writer_ || options_.output == "-",
            .timer = timer_from_json(head_["timer"]),
            .order_seed = options_.selection.seed};
  }

  [[nodiscard]] double seconds() const { return earlier_seconds_ + (steady_ms() - start_ms_) / 1000; }

  [[nodiscard]] Json tail(const Schedule& schedule) const {
    Json keys{
        {"duration_s", rounded(seconds())}, {"peak_memory_bytes", worker_.peak_memory_bytes}, {"complete", false}};
    for (const WorkerCost& cost : worker_.costs)
      keys["workers"].push_back(
          {{"open_ms", rounded(cost.open_ms)}, {"programs", cost.programs}, {"link_ms", rounded(cost.link_ms)}});
    if (!schedule.pending.empty()) keys["pending"] = schedule.pending;
    return keys;
  }

  void record(const Schedule& schedule) {
    for (; recorded_ < schedule.finished.size(); ++recorded_) {
      show_table(schedule.finished[recorded_]);
      if (writer_) writer_->append(schedule.finished[recorded_]);
    }
    if (writer_) writer_->publish(tail(schedule));
  }

  void finish(const Schedule& schedule) {
    const std::vector<WorkloadResult>& results = schedule.finished;
    Json keys = tail(schedule);
    const Summary summary = summarize(results, facts());
    const Invocation run = invocation_of(options_, plan_);
    keys.update({{"summary", summary_to_json(summary, results, facts(), without_folders(run, options_.selection))},
                 {"complete", results.size() == plan_.workloads.size()}});
    try {
      save(results, keys);
    } catch (const InputError&) {
      show_ending(results, summary, run);  // the answer, at least
      throw;
    }
    show_ending(results, summary, run);
    if (writer_) show(fmt::format("Report: {}\n", to_text(path_)));
  }

  void save(const std::vector<WorkloadResult>& results, const Json& keys) {
    if (writer_) writer_->finish(keys);
    if (options_.output == "-") hand_over(report_text(head_, results, keys), "report.json");
    if (options_.benchmark_out == "-") {
      hand_over(benchmark_json(results, head_), "benchmark.json");
    } else if (!options_.benchmark_out.empty()) {
      write_file(to_path(options_.benchmark_out), benchmark_json(results, head_));
    }
  }

  void show_ending(const std::vector<WorkloadResult>& results, const Summary& summary, const Invocation& run) const {
    const size_t columns = os::terminal_columns();
    if (!options_.verify_only && !results.empty()) {
      show(decision_table(summary, columns));
      show(balanced_table(summary, facts(), columns));
      show(shows_tables() ? decision_paragraphs(summary, facts(), run, columns)
                          : decision_notes(summary, facts(), run, columns));
      for (const FrameSaving& frame : summary.frames())
        show("\nThe frame\n" + wrap_lines("  " + text_of(frame, facts()), columns));
    }
    show(fmt::format("\n{}Cases: {}, in {}\n", shows_tables() ? "" : failure_lines(results, columns), tally_of(results),
                     duration_text(seconds())));
  }

  const RunOptions& options_;
  Plan plan_;
  RunSettings settings_;
  Worker worker_;
  Json head_ = Json::object();
  fs::path path_;
  std::vector<std::shared_ptr<const void>> claims_;
  std::optional<ReportWriter> writer_;
  std::map<std::string, BuiltOnce> built_once_;
  size_t recorded_ = 0;  // finished workloads that have been shown and written
  double start_ms_ = steady_ms();
  double earlier_seconds_ = 0;
};

}  // namespace

RunSettings::RunSettings(const RunOptions& options, const Plan& plan) {
  const Overridable& given = options.overrides;
  const Overridable& suite = plan.settings;
  const bool asks_adaptive = given.precision_percent || given.max_time_s;
  stopping.rounds = given.rounds.value_or(asks_adaptive || given.total_time_s ? 0 : suite.rounds.value_or(0));
  stopping.precision =
      given.precision_percent.value_or(suite.precision_percent.value_or(100 * stopping.precision)) / 100;
  stopping.max_time_s = given.max_time_s.value_or(suite.max_time_s.value_or(stopping.max_time_s));
  stopping.allowance = options.allowance_percent.value_or(100 * stopping.allowance) / 100;
  // A limit for each workload, given by hand, is meant to be reached.
  if (stopping.rounds == 0)
    stopping.total_time_s = given.total_time_s.value_or(asks_adaptive ? 0 : suite.total_time_s.value_or(0));
  worth = given.worth_percent.value_or(suite.worth_percent.value_or(100 * worth)) / 100;
  max_frame_ms = given.max_frame_ms ? given.max_frame_ms : suite.max_frame_ms;
}

int run_plan(const RunOptions& options) {
  lower_limits({}, options.device.limits);  // only to refuse a bad one now
  Plan plan = make_plan(options.selection);
  if (!options.sizes_from.empty()) {
    keep_sizes(plan, sizes_in(read_report(to_path(options.sizes_from)), options.sizes_from));
    if (plan.sizes.empty())
      throw InputError("--sizes-from {}: that run chose no sizes for these sweeps", options.sizes_from);
    plan.files.push_back(options.sizes_from);
  }
  if (options.list_cases) {
    for (const Workload& workload : plan.workloads) {
      for (const CaseResult& result : workload.blank.results)
        console::write(workload.blank.case_name(result.technique) + "\n");
    }
    return 0;
  }
  if (!options.dry_run) return Runner(options, plan).run();
  console::write(dry_run_text(plan, RunSettings(options, plan)));
  return 0;
}

}  // namespace gsb
