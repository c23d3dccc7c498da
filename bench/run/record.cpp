#include "bench/run/record.hpp"

#include <fmt/chrono.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <ctime>
#include <set>
#include <thread>

#include "bench/report/words/replacement.hpp"
#include "bench/report/words/shell.hpp"
#include "bench/run/privacy.hpp"
#include "impl/base/text.hpp"
#include "impl/os/os.hpp"

namespace gsb {
namespace {

// One path, which may have commas in it; or for --effect, several between commas.
std::string public_value(const std::string& option, const std::string& value) {
  std::error_code ignored;
  if (option == "--benchmark_filter") return value;
  if (option != "--effect" || fs::is_directory(to_path(value), ignored)) return public_path(value);
  std::vector<std::string> items = split(value, ',');
  std::ranges::transform(items, items.begin(), public_path);
  return fmt::format("{}", fmt::join(items, ","));
}

std::vector<std::string> public_arguments(const std::vector<std::string>& arguments) {
  std::vector<std::string> result;
  for (const std::string& argument : arguments) {
    const size_t value_start =
        argument.starts_with("--") ? argument.find('=') + 1 : (argument.starts_with("-o") ? 2 : 0);
    const std::string option =
        value_start > 0 ? argument.substr(0, value_start - 1) : (result.empty() ? "" : result.back());
    result.push_back(argument.substr(0, value_start) + public_value(option, argument.substr(value_start)));
  }
  return result;
}

// One that was named by the folder around it keeps that folder, as the report's arguments do.
std::string public_effect_path(const std::string& name, const std::string& path, const Selection& selection) {
  std::error_code ignored;
  for (const std::string& named : selection.effects) {
    if (fs::equivalent(to_path(named), to_path(path).parent_path(), ignored))
      return "./" + to_text((to_path(public_path(named)) / to_path(name)).lexically_normal());
  }
  return "./" + name;
}

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

bool is_same_plan(const Report& report, const Json& description) {
  const Json::json_pointer hash("/run/plan_hash");
  return report.json.contains(hash) && report.json[hash] == description[hash];
}

}  // namespace

Json describe_run(const RunOptions& options, const Plan& plan) {
  const RunSettings settings(options, plan);
  const Json recorded_settings{
      {"seed", options.selection.seed},
      {"rounds", settings.stopping.rounds > 0 ? Json(settings.stopping.rounds) : Json()},
      {"precision", settings.stopping.precision},
      {"max_time_s", settings.stopping.max_time_s},
      {"total_time_s", settings.stopping.total_time_s > 0 ? Json(settings.stopping.total_time_s) : Json()},
      {"worth", settings.worth},
      {"max_frame_ms", or_null(settings.max_frame_ms)},
      {"allowance", settings.stopping.allowance},
      {"max_memory_bytes", options.max_memory_bytes},
      {"timer", options.device.timer},
      {"limits", options.device.limits},
      {"debug", options.device.context.debug},
      {"verify_only", options.verify_only}};
  Json effects = Json::object();
  std::string identity = GSBENCH_VERSION + dump_json(recorded_settings);
  for (const Workload& workload : plan.workloads) {
    const Effect& effect = *workload.effect;
    effects[effect.name] = {
        {"description", effect.description}, {"hash", effect.hash}, {"built_in", effect.files.empty()}};
    identity += effect.hash + effect.branches_hash + dump_json(workload_to_json(workload.blank));
  }
  for (const auto& [name, fit] : plan.ladders) identity += fmt::format("{} {} {}", name, fit.frame_ms, fit.points);
  for (const auto& [name, target_ms] : plan.repeat_targets)
    identity += fmt::format("{} {}", name, target_ms.value_or(0));
  std::vector<std::string> command = public_arguments(options.arguments);
  command.insert(command.begin(), "gsbench");
  Json description{{"run",
                    {{"version", GSBENCH_VERSION},
                     {"started", fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(std::time(nullptr)))},
                     {"arguments", public_arguments(options.arguments)},
                     {"command", shell_command(command, os::shell())},
                     {"settings", recorded_settings},
                     {"planned_workloads", plan.workloads.size()},
                     {"plan_hash", content_hash(identity)},
                     {"os", os::system_name()},
                     {"cpu", os::cpu_name()},
                     {"cpu_threads", std::thread::hardware_concurrency()}}},
                   {"effects", effects}};
  if (const Api* target = options.device.target())
    description["run"]["target"] = {
        {"name", target->name}, {"title", target->title}, {"caveat", target_caveat(*target)}};
  return description;
}

Invocation invocation_of(const RunOptions& options, const Plan& plan) {
  Invocation run{program_name(), options.arguments, os::shell(), 0, {}, plan.mesh_files};
  std::set<std::string> effects;
  for (const Workload& workload : plan.workloads) {
    effects.insert(workload.effect->name);
    if (!workload.effect->files.empty()) run.effect_paths[workload.effect->name] = workload.effect->origin;
  }
  run.effects = effects.size();
  if (const Api* target = options.device.target()) run.target = target->name;
  return run;
}

Invocation without_folders(Invocation run, const Selection& selection) {
  run.program = "gsbench";
  run.arguments = public_arguments(run.arguments);
  for (auto& [name, path] : run.effect_paths) path = public_effect_path(name, path, selection);
  for (auto& [name, path] : run.mesh_paths) path = public_path(path);
  return run;
}

LadderSizes sizes_in(const Report& report, const std::string& file) {
  try {
    return report.json.value(Json::json_pointer("/run/sizes"), LadderSizes());
  } catch (const Json::exception& error) {
    throw InputError("{}: the report is damaged: {}", file, error.what());
  }
}

fs::path results_folder() { return to_path(os::environment("GSBENCH_RESULTS").value_or("results")); }

fs::path new_report_path() {
  const std::time_t now = std::time(nullptr);
  const std::string stamp = fmt::format("{:%Y-%m-%d_%H-%M-%S}", *std::localtime(&now));
  std::error_code error;
  fs::create_directories(results_folder(), error);
  // Making the folder is what claims its name, even against a run that started in the same second.
  for (int number = 1; !error; ++number) {
    const fs::path folder = results_folder() / (number == 1 ? stamp : fmt::format("{}_{}", stamp, number));
    if (fs::create_directory(folder, error)) return folder / "report.json";
  }
  throw InputError("cannot make a folder in {}: {}; name the report with -o", to_text(results_folder()),
                   error.message());
}

std::optional<std::pair<fs::path, Report>> find_resumable(const std::string& output, const Json& description) {
  std::error_code ignored;
  if (!output.empty()) {
    if (!fs::exists(to_path(output), ignored) || fs::is_empty(to_path(output), ignored)) return std::nullopt;
    Report report = read_report(to_path(output));
    if (is_same_plan(report, description)) return std::pair{to_path(output), std::move(report)};
    throw InputError(
        "cannot resume {}: it was made with other arguments, input files or another version of gsbench. Its arguments "
        "were {}",
        output, dump_json(report.json.value(Json::json_pointer("/run/arguments"), Json())));
  }
  std::set<fs::path, std::greater<>> newest_first;
  for (const auto& entry : fs::directory_iterator(results_folder(), ignored))
    newest_first.insert(entry.path() / "report.json");
  for (const fs::path& path : newest_first) {
    try {
      Report report = read_report(path);
      if (report.json["complete"] == false && is_same_plan(report, description))
        return std::pair{path, std::move(report)};
    } catch (const InputError&) {
      continue;  // not every folder there holds a report
    }
  }
  throw InputError("--resume: {} has no unfinished run with the same arguments; name one with -o",
                   to_text(results_folder()));
}

void require_same_device(const Json& recorded, const Json& present) {
  for (const char* key : {"vendor", "renderer", "version", "robust_access"}) {
    if (recorded.value(key, Json()) == present[key]) continue;
    throw InputError("cannot resume on another device: the report's {} is {}, and this one's is {}", key,
                     dump_json(recorded.value(key, Json())), dump_json(present[key]));
  }
}

}  // namespace gsb
