#include "bench/plan/suite.hpp"

#include <algorithm>
#include <array>

#include "impl/base/bounds.hpp"
#include "impl/base/embedded.hpp"
#include "impl/base/text.hpp"
#include "impl/load.hpp"
#include "impl/techniques/technique.hpp"

namespace gsb {
namespace {

// Gives an error from below the line of the node that caused it.
template <class Read>
auto located(const JsonNode& node, Read read) {
  const std::string text = node.text();
  try {
    return read(text);
  } catch (const InputError& error) {
    node.fail(error.what());
  }
}

std::vector<JsonNode> one_or_more(const JsonNode& node) {
  std::vector<JsonNode> items = node.items();
  if (items.empty()) node.fail("this list must not be empty");
  return items;
}

// The keys that the suite sets for all its sweeps, and each sweep may set again.
void read_inherited(const JsonNode& node, Sweep& sweep) {
  if (const auto sizes = node.find("sizes")) {
    sweep.sizes.clear();
    for (const JsonNode& size : one_or_more(*sizes)) sweep.sizes.push_back(located(size, parse_size));
  }
  if (const auto modes = node.find("geometry_only")) {
    sweep.geometry_only.clear();
    for (const JsonNode& mode : one_or_more(*modes)) sweep.geometry_only.push_back(mode.boolean());
  }
  if (const auto fit = node.find("fit")) {
    fit->allow_only({"frame_ms", "points"});
    Fit read = sweep.fit.value_or(Fit());
    if (const auto ms = fit->find("frame_ms")) read.frame_ms = ms->number(0.001, 1e5);
    if (const auto points = fit->find("points")) read.points = static_cast<size_t>(points->integer(1, 100));
    sweep.fit = read;
  }
  if (const auto techniques = node.find("techniques")) {
    std::vector<std::string> names;
    for (const JsonNode& name : one_or_more(*techniques)) {
      located(name, [&](const std::string& text) {
        names.push_back(text);
        sweep.techniques = resolve_techniques(names);
      });
    }
  }
}

// What resolve_effects takes for an effect that a suite names. `path` is that name as a path beside the suite.
std::string effect_meant(const std::string& name, const std::string& path) {
  if (name.find_first_of("/\\") != std::string::npos) return path;
  std::error_code ignored;
  if (std::ranges::count(builtin_effect_names(), name) == 0)
    return fs::is_directory(to_path(path), ignored) ? path : name;
  // Format 1 is older than these effects, so a stored suite may mean a folder of its own by such a name.
  constexpr std::array newer_effects{"bare-triangles", "boxes"};
  const std::string folder = path == name ? "./" + name : path;
  const bool is_own = std::ranges::count(newer_effects, name) > 0 &&
                      fs::exists(to_path(effects_in(folder)[0]) / "effect.json", ignored);
  return is_own ? folder : name;
}

// So that a folder is read once, however many sweeps name it.
using LoadedEffects = std::map<std::string, std::vector<SharedEffect>>;

void read_sweep(const JsonNode& node, Sweep sweep, const fs::path& folder, LoadedEffects& loaded,
                std::vector<Sweep>& sweeps) {
  node.allow_only({"effect", "set", "meshes", "sizes", "geometry_only", "fit", "techniques"});
  read_inherited(node, sweep);
  const auto beside_suite = [&](std::string path) {
    std::ranges::replace(path, '\\', '/');
    return to_text(folder / to_path(path));
  };
  if (const auto meshes = node.find("meshes")) {
    for (const JsonNode& mesh : one_or_more(*meshes)) sweep.meshes.push_back(beside_suite(mesh.text()));
  }
  const auto effects_named = [&](const std::string& name) {
    if (!loaded.contains(name)) loaded[name] = resolve_effects(effect_meant(name, beside_suite(name)));
    return loaded[name];
  };
  const auto set = node.find("set");
  for (const JsonNode& name : one_or_more(node.at("effect"))) {
    for (const SharedEffect& effect : located(name, effects_named)) {
      sweep.effect = effect;
      sweep.grids = sweep.meshes.empty() && !sweep.fit ? effect->sweep : std::vector<Grid>(1);
      if (set) sweep.grids = {parse_grid(*effect, *set)};
      if (sweeps.size() == bounds::workloads)
        node.fail(fmt::format("over the limit of {} workloads", with_commas(bounds::workloads)));
      sweeps.push_back(sweep);
    }
  }
}

}  // namespace

std::vector<std::string> resolve_techniques(const std::vector<std::string>& names) {
  constexpr size_t most_techniques = 64;
  std::vector<std::string> resolved;
  std::map<std::string, int> seen;
  for (const std::string& name : names) {
    if (name.find('#') != std::string::npos)
      throw InputError("technique '{}': to repeat a technique, give its name twice", name);
    for (const TechniqueInfo& info : name == "all" ? all_techniques() : std::vector{find_technique(name)}) {
      const int count = ++seen[info.name];
      resolved.push_back(count == 1 ? info.name : fmt::format("{}#{}", info.name, count));
    }
    if (resolved.size() > most_techniques)
      throw InputError("over the limit of {} techniques in a workload", most_techniques);
  }
  return resolved;
}

std::vector<SharedEffect> resolve_effects(const std::string& name_or_folder) {
  std::vector<SharedEffect> effects;
  for (const std::string& name : name_or_folder == "all" ? builtin_effect_names() : effects_in(name_or_folder))
    effects.push_back(load_effect(name));
  return effects;
}

std::vector<std::string> builtin_suite_names() {
  std::vector<std::string> names;
  for (const auto& [path, content] : embedded_files()) {
    if (path.starts_with("suites/")) names.push_back(to_text(to_path(path).stem()));
  }
  return names;
}

Suite parse_suite(std::string_view text, const std::string& file) {
  const JsonNode root = JsonNode::parse(text, file);
  if (const auto version = root.find("gsbench_suite"); version && version->integer(1, 1'000'000) != 1) {
    version->fail("this suite is in a later format; this gsbench reads format 1");
  }
  root.allow_only({"gsbench_suite", "description", "techniques", "sizes", "geometry_only", "fit", "rounds", "precision",
                   "max_time", "total_time", "max_frame_ms", "worth", "sweeps"});
  Suite suite;
  if (const auto node = root.find("description")) suite.description = node->text();
  if (const auto node = root.find("rounds"))
    suite.settings.rounds = static_cast<size_t>(node->integer(1, bounds::rounds));
  if (const auto node = root.find("precision")) suite.settings.precision_percent = node->number(0.01, 100);
  if (const auto node = root.find("max_time")) suite.settings.max_time_s = node->number(0.001, 86400);
  if (const auto node = root.find("max_frame_ms")) suite.settings.max_frame_ms = node->number(0.001, 1e7);
  if (const auto node = root.find("total_time")) suite.settings.total_time_s = node->number(0.001, 1e7);
  if (const auto node = root.find("worth")) suite.settings.worth_percent = node->number(0, 1000);
  Sweep inherited;
  LoadedEffects loaded;
  read_inherited(root, inherited);
  for (const JsonNode& sweep : one_or_more(root.at("sweeps")))
    read_sweep(sweep, inherited, to_path(file).parent_path(), loaded, suite.sweeps);
  return suite;
}

Suite load_suite(const std::string& name_or_file) {
  const std::string builtin = "suites/" + name_or_file + ".json";
  if (embedded_files().contains(builtin)) return parse_suite(embedded_files().at(builtin), builtin);
  std::error_code ignored;
  if (name_or_file.find_first_of("./\\") == std::string::npos && !fs::exists(to_path(name_or_file), ignored)) {
    throw InputError("{}", unknown_name("suite", name_or_file, builtin_suite_names()));
  }
  return parse_suite(read_text(to_path(name_or_file), bounds::source_file_bytes), name_or_file);
}

}  // namespace gsb
