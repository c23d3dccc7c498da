#include "bench/report/words/commands.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <regex>

#include "bench/report/words/shell.hpp"
#include "impl/base/text.hpp"
#include "impl/gl/apis.hpp"

namespace gsb {
namespace {

using Words = std::vector<std::string>;

// The value of the option at `i`, however it is spelt, and how many arguments the two take.
std::optional<std::pair<std::string, size_t>> option_at(const Words& arguments, size_t i, const std::string& option) {
  const std::string& word = arguments[i];
  if (word == option && i + 1 < arguments.size()) return std::pair(arguments[i + 1], size_t{2});
  const std::string joined = option.size() == 2 ? option : option + "=";
  if (word.starts_with(joined)) return std::pair(word.substr(joined.size()), size_t{1});
  return std::nullopt;
}

std::optional<std::string> value_of(const Words& arguments, const std::string& option) {
  for (size_t i = 0; i < arguments.size(); ++i) {
    if (const auto found = option_at(arguments, i, option)) return found->first;
  }
  return std::nullopt;
}

// With `start`, only where its value starts so.
void drop_option(Words& arguments, const std::string& option, const std::string& start = "") {
  for (size_t i = 0; i < arguments.size();) {
    const auto found = option_at(arguments, i, option);
    const auto first = arguments.begin() + static_cast<ptrdiff_t>(i);
    if (found && found->first.starts_with(start)) {
      arguments.erase(first, first + static_cast<ptrdiff_t>(found->second));
    } else {
      ++i;
    }
  }
}

void set_option(Words& arguments, const std::string& option, const std::string& value) {
  drop_option(arguments, option);
  arguments.insert(arguments.end(), {option, value});
}

void apply_remedy(const Settlement& settlement, Words& words) {
  const std::string amount = fmt::format("{:g}", settlement.amount);
  switch (settlement.remedy) {
    case Remedy::MoreTime:
      for (const char* option : {"--precision", "--total-time"}) drop_option(words, option);
      return set_option(words, "--max-time", amount);
    case Remedy::OtherSizes:
      for (const char* option : {"--sizes-from", "--repeat"}) drop_option(words, option);
      for (const char* size : {"count=", "triangles="}) drop_option(words, "--set", size);
      return set_option(words, "--fit-ms", amount);
    case Remedy::WallClock: return set_option(words, "--timer", "wall");
    case Remedy::MoreMemory:
      return set_option(words, "--max-memory", fmt::format("{:.0f}M", settlement.amount / (1 << 20)));
    case Remedy::LongerFrames: return set_option(words, "--max-frame-ms", amount);
    case Remedy::LargerWorth: return set_option(words, "--worth", amount);
    default: return set_option(words, "--technique", fmt::format("{}", fmt::join(settlement.techniques, ",")));
  }
}

void select_effects(const Invocation& run, const Words& effects, Words& words) {
  if (effects.size() >= run.effects) return;
  const auto is_own = [&](const std::string& effect) { return run.effect_paths.contains(effect); };
  // With fewer effects, a --set might name a parameter that none has.
  if (value_of(run.arguments, "--set") || std::ranges::any_of(effects, is_own)) {
    Words patterns;
    for (const std::string& effect : effects)
      patterns.push_back(std::regex_replace(effect, std::regex(R"([^\w-])"), "."));
    words.push_back(fmt::format("--benchmark_filter=^({})/", fmt::join(patterns, "|")));
    return;
  }
  if (!value_of(words, "--suite") && !value_of(words, "--effect")) set_option(words, "--suite", "quick");
  set_option(words, "--effect", fmt::format("{}", fmt::join(effects, ",")));
}

std::string command_of(const Invocation& run, Words words) {
  words.insert(words.begin(), run.program);
  return shell_command(words, run.shell);
}

void add_allowed_folders(const Invocation& run, Words& words) {
  for (size_t i = 0; i < run.arguments.size(); ++i) {
    if (const auto found = option_at(run.arguments, i, "--allow")) words.insert(words.end(), {"--allow", found->first});
  }
}

// A target brings its own language, but Unity compiles for every target itself, and has one form for all.
void add_destination(const Invocation& run, const std::string& language, Words& words) {
  if (!run.target.empty() && language != "unity") words.insert(words.end(), {"--for", run.target});
  if (language == "unity" || (!language.empty() && run.target.empty()))
    words.insert(words.end(), {"--language", language});
}

}  // namespace

std::string command_to_settle(const Invocation& run, const Words& effects, const Settlement& settlement) {
  Words words = run.arguments;
  for (const char* flag : {"--resume", "--force"}) std::erase(words, flag);
  for (const char* option :
       {"-o", "--output", "--benchmark_out", "--benchmark_filter", "--rounds", "--benchmark_repetitions"})
    drop_option(words, option);
  select_effects(run, effects, words);
  apply_remedy(settlement, words);
  return command_of(run, words);
}

std::string command_for_prebuilt(const Invocation& run, const Words& effects) {
  return command_to_settle(run, effects, {Remedy::FewerTechniques, 0, {"gs", "prebuilt"}});
}

std::string command_for_any_code(const Invocation& run, const std::string& language) {
  Words words{"shaders", "--effect", "EFFECT", "--technique", "TECHNIQUE"};
  add_allowed_folders(run, words);
  add_destination(run, language, words);
  words.insert(words.end(), {"-o", "DIR"});
  return command_of(run, words);
}

std::string command_for_code(const Invocation& run, const WorkloadResult& workload, const std::string& technique) {
  const std::string name = technique.substr(0, technique.find('#'));
  const auto path_in = [](const std::map<std::string, std::string>& paths, const std::string& key) {
    return paths.contains(key) ? as_path(paths.at(key)) : key;
  };
  Words words{"shaders", "--effect", path_in(run.effect_paths, workload.effect), "--technique", name};
  add_allowed_folders(run, words);
  if (workload.from_file()) words.insert(words.end(), {"--mesh", path_in(run.mesh_paths, workload.input["name"])});
  if (const auto texture = value_of(run.arguments, "--texture")) words.insert(words.end(), {"--texture", *texture});
  for (const std::string& part : split(workload.label, '/')) {
    const std::string key = part.substr(0, part.find(':'));
    if (key == "draws" && workload.draws() > 1) continue;  // the code is that of one draw
    if (workload.is_given() && (key == "count" || key == "triangles")) continue;
    if (workload.params.contains(key)) words.insert(words.end(), {"--set", key + "=" + part.substr(key.size() + 1)});
  }
  const std::string_view base = std::string_view(name).substr(name.starts_with("port-") ? 5 : 0);
  const bool only_glsl = base.starts_with("gs") || base == "mesh";
  if (!only_glsl || (base != "mesh" && !run.target.empty() && find_api(run.target).language == "glsl"))
    add_destination(run, only_glsl || base != name ? "" : workload.language, words);
  const std::string folder = workload.effect + "-" + name;
  words.insert(words.end(), {"-o", folder.starts_with('-') ? as_path(folder) : folder});
  return command_of(run, words);
}

}  // namespace gsb
