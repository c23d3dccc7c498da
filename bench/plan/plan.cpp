#include "bench/plan/plan.hpp"

#include <fmt/ranges.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <set>

#include "bench/measure/gbench.hpp"
#include "bench/plan/assets.hpp"
#include "impl/base/allowed.hpp"
#include "impl/base/bounds.hpp"
#include "impl/base/text.hpp"
#include "impl/techniques/technique.hpp"

namespace gsb {
namespace {

// The values of each `--set`, by name, in the order given.
std::vector<std::pair<std::string, std::string>> parse_sets(const std::vector<std::string>& sets,
                                                            const std::vector<Sweep>& sweeps) {
  std::set<std::string> known;
  for (const Sweep& sweep : sweeps) {
    for (const Parameter& parameter : sweep.effect->parameters) known.insert(parameter.name);
  }
  std::vector<std::pair<std::string, std::string>> named;
  for (const std::string& set : sets) {
    const size_t equals = set.find('=');
    if (equals == std::string::npos) throw InputError("--set {}: expected NAME=VALUES", set);
    const std::string name(trim(set.substr(0, equals)));
    if (!known.contains(name)) throw InputError("{}", unknown_name("parameter", name, {known.begin(), known.end()}));
    const auto earlier = std::ranges::find_if(named, [&](const auto& entry) { return entry.first == name; });
    if (earlier == named.end()) {
      named.emplace_back(name, set.substr(equals + 1));
    } else {
      earlier->second += "," + set.substr(equals + 1);
    }
  }
  return named;
}

bool names_sizes(const Selection& selection) {
  return !selection.sets.empty() || !selection.meshes.empty() || selection.single || selection.fit_ms;
}

// Shapes of a fixed size pile up as their number grows, and at a GPU's sizes their fill would hide all else.
void add_default_sweeps(const SharedEffect& effect, const Selection& selection, std::vector<Sweep>& sweeps) {
  Sweep sweep{
      .effect = effect, .grids = effect->sweep, .fit = effect->fits_sizes ? std::optional(Fit()) : std::nullopt};
  if (effect->fits_geometry && !names_sizes(selection) && !selection.geometry_only) {
    sweeps.emplace_back(sweep).geometry_only = {true};
    sweep.fit = Fit{.points = 1};
  }
  sweeps.push_back(sweep);
}

Suite select_sweeps(const Selection& selection) {
  std::vector<SharedEffect> effects;
  for (const std::string& name : selection.effects) {
    std::error_code ignored;
    if (std::ranges::count(builtin_effect_names(), name) > 0 && fs::exists(to_path(name) / "effect.json", ignored))
      spdlog::warn("'{0}' is the built-in effect; your folder of that name is ./{0}", name);
    std::ranges::copy(resolve_effects(name), std::back_inserter(effects));
  }
  Suite suite;
  if (selection.suite.empty() && !effects.empty()) {
    for (const SharedEffect& effect : effects) add_default_sweeps(effect, selection, suite.sweeps);
    return suite;
  }
  suite = load_suite(selection.suite.empty() ? "quick" : selection.suite);
  for (const SharedEffect& effect : effects) {
    if (std::ranges::none_of(suite.sweeps, [&](const Sweep& sweep) { return sweep.effect->name == effect->name; })) {
      throw InputError("the suite '{}' has no sweep of the effect '{}'", selection.suite, effect->name);
    }
  }
  std::erase_if(suite.sweeps, [&](const Sweep& sweep) {
    return !effects.empty() &&
           std::ranges::none_of(effects, [&](const SharedEffect& e) { return e->name == sweep.effect->name; });
  });
  return suite;
}

// A suite may come from a stranger too. An effect's shaders could carry a mesh off in the number of primitives that
// they emit, so that is refused. Anything else outside its folder is measured, and the report has no picture of it.
void confine_to_suite(const Selection& selection, std::vector<Sweep>& sweeps) {
  const fs::path folder = to_path(selection.suite).parent_path();
  std::set<std::string> named;
  for (Sweep& sweep : sweeps) {
    std::vector<std::string> files = selection.meshes.empty() ? sweep.meshes : std::vector<std::string>();
    if (sweep.effect->reader) {
      for (const std::string& mesh : files) require_allowed(to_path(mesh), folder, "suite");
      files.push_back(to_text(sweep.effect->reader->folder()));
    }
    for (const std::string& file : files) {
      if (is_allowed(to_path(file), folder)) continue;
      sweep.may_be_pictured = false;
      if (named.insert(file).second)
        spdlog::info("{} is outside the suite's folder, so a report has its picture only with {}", file,
                     option_to_allow(to_path(file)));
    }
  }
}

void apply_overrides(const Selection& selection, std::vector<Sweep>& sweeps) {
  const auto sets = parse_sets(selection.sets, sweeps);
  std::vector<Size> sizes(selection.sizes.size());
  std::ranges::transform(selection.sizes, sizes.begin(), parse_size);
  const std::vector<std::string> techniques = resolve_techniques(selection.techniques);
  for (Sweep& sweep : sweeps) {
    if (!sizes.empty()) sweep.sizes = sizes;
    const auto& framebuffer = sweep.effect->framebuffer;
    if (sweep.sizes.empty()) sweep.sizes = {framebuffer ? framebuffer->size : default_size};
    if (framebuffer && sweep.effect->capture && sweep.sizes != std::vector{framebuffer->size})
      throw InputError(
          "'{}' was captured at {}x{}, and its uniforms may depend on that. Capture it again at the size you want",
          sweep.effect->name, framebuffer->size.width, framebuffer->size.height);
    if (!techniques.empty()) sweep.techniques = techniques;
    if (!selection.meshes.empty()) sweep.meshes = selection.meshes;
    if (selection.geometry_only) sweep.geometry_only = {true};
    if (!names_sizes(selection)) continue;
    sweep.fit = selection.fit_ms ? std::optional(Fit{*selection.fit_ms}) : std::nullopt;
    sweep.grids.assign(1, {});
    for (const auto& [name, text] : sets) {
      if (const Parameter* parameter = sweep.effect->find_parameter(name))
        sweep.grids[0].push_back({name, parse_values(*parameter, text)});
    }
  }
}

// Each alternative is also drawn from the port by hand, unless the ports are named.
void add_ports(Sweep& sweep, bool single) {
  const auto is_port = [](const std::string& name) { return name.starts_with("port-"); };
  if (single || !sweep.effect->port || std::ranges::any_of(sweep.techniques, is_port)) return;
  for (const std::string& name : std::vector(sweep.techniques)) {
    const Family family = find_technique(name).family;
    if (family != Family::GeometryShader && family != Family::Reference) sweep.techniques.push_back("port-" + name);
  }
}

// Where rivals may fall short of an expert's, `prebuilt` bounds what any port could gain.
void add_floor(Sweep& sweep, const Selection& selection) {
  if (sweep.effect->varies && selection.techniques.empty() && sweep.techniques == Sweep().techniques)
    sweep.techniques.emplace_back("prebuilt");
}

void add_rungs(Sweep& sweep) {
  const std::string& size = sweep.effect->parameters[0].name;
  if (!sweep.meshes.empty()) return;
  for (Grid& grid : sweep.grids) {
    if (sweep.fit && std::ranges::count(grid, size, &Axis::name) == 0)
      grid.insert(grid.begin(), {size, standard_rungs()});
  }
}

// "grass, lod=false,true, 256x256".
std::string ladder_name(const Effect& effect, const Grid& grid, const WorkloadResult& member) {
  std::string name = effect.name;
  for (const Axis& axis : grid) {
    if (axis.name == effect.parameters[0].name) continue;
    std::vector<std::string> values;
    values.reserve(axis.values.size());
    for (const double value : axis.values) values.push_back(spell_value(effect.parameter(axis.name), value));
    name += fmt::format(", {}={}", axis.name, fmt::join(values, ","));
  }
  return name + ", " + member.target_name();
}

void check_sweeps(const std::vector<Sweep>& sweeps) {
  double workloads = 0;
  std::map<std::string, const Effect*> by_name;
  for (const Sweep& sweep : sweeps) {
    const Effect& effect = *sweep.effect;
    if (effect.draw && (!sweep.meshes.empty() || sweep.fit))
      throw InputError("'{}' has its own draw, so it takes no mesh and no size can be fitted", effect.name);
    const Effect* namesake = by_name.emplace(effect.name, &effect).first->second;
    if (namesake->hash != effect.hash)
      throw InputError("{} and {} are both named '{}'; rename a folder", namesake->origin, effect.origin, effect.name);
    for (const Grid& grid : sweep.grids) {
      auto combinations = static_cast<double>(sweep.sizes.size() * sweep.geometry_only.size() *
                                              std::max<size_t>(sweep.meshes.size(), 1));
      for (const Axis& axis : grid) {
        combinations *= static_cast<double>(axis.values.size());
        if (!sweep.meshes.empty() && effect.parameter(axis.name).shapes_generated_input()) {
          throw InputError("'{}' {} the generated input, so it cannot be set together with a mesh", axis.name,
                           axis.name == effect.parameters[0].name ? "sizes" : "orders");
        }
      }
      workloads += combinations;
    }
  }
  if (workloads > bounds::workloads)
    throw InputError("{:.0f} workloads are over the limit of {}", workloads, with_commas(bounds::workloads));
}

// The first axis varies fastest.
std::vector<Values> combinations_of(const Effect& effect, const Grid& grid) {
  std::vector<Values> combinations{effect.defaults()};
  for (const Axis& axis : grid) {
    std::vector<Values> extended;
    for (const double value : axis.values) {
      for (const Values& values : combinations) extended.emplace_back(values)[axis.name] = value;
    }
    combinations = std::move(extended);
  }
  return combinations;
}

Workload make_workload(const Sweep& sweep, const Grid& grid, const Values& values, Size size, bool geometry_only,
                       const std::string& mesh, AssetLibrary& library) {
  const Effect& effect = *sweep.effect;
  Workload workload{sweep.effect, values, {}, {}};
  workload.may_be_pictured = sweep.may_be_pictured;
  WorkloadResult& blank = workload.blank;
  std::tie(workload.assets, blank.input) = library.input_for(effect, values, mesh);
  blank.effect = effect.name;
  blank.size = {size.width, size.height};
  blank.geometry_only = geometry_only;
  std::vector<std::string> label;
  if (!mesh.empty()) label.push_back("mesh:" + blank.input["name"].get<std::string>());
  for (const Parameter& parameter : effect.parameters) {
    const bool is_size = parameter.role == ParameterRole::InputSize;
    if (parameter.shapes_generated_input() && !mesh.empty()) continue;
    blank.params[parameter.name] = value_to_json(parameter, values.at(parameter.name));
    if (is_size || std::ranges::count(grid, parameter.name, &Axis::name) > 0) {
      label.push_back(parameter.name + ":" + spell_value(parameter, values.at(parameter.name)));
    }
  }
  if (size != default_size) label.push_back(fmt::format("target:{}x{}", size.width, size.height));
  if (geometry_only) label.emplace_back("fill:off");
  blank.label = fmt::format("{}", fmt::join(label, "/"));
  for (const std::string& technique : sweep.techniques) {
    CaseResult& result = blank.results.emplace_back();
    result.technique = technique;
    result.family = family_name(find_technique(technique).family);
  }
  return workload;
}

// Sweeps may cross, and the workload where they do is measured once. `seen` has each one's position.
void add_workloads(const Sweep& sweep, Size size, bool geometry_only, AssetLibrary& library,
                   std::map<std::string, size_t>& seen, Plan& plan) {
  for (const std::string& mesh : sweep.meshes.empty() ? std::vector<std::string>(1) : sweep.meshes) {
    for (const Grid& grid : sweep.grids) {
      for (const Values& values : combinations_of(*sweep.effect, grid)) {
        Workload made = make_workload(sweep, grid, values, size, geometry_only, mesh, library);
        const std::string key = fmt::format("{} {} {} {} {}", sweep.effect->name, dump_json(made.blank.params),
                                            made.blank.target_name(), mesh, fmt::join(sweep.techniques, ","));
        const auto [position, fresh] = seen.try_emplace(key, plan.workloads.size());
        if (fresh) plan.workloads.push_back(std::move(made));
        Workload& workload = plan.workloads[position->second];
        if (!mesh.empty()) {
          if (!fresh) continue;
          const std::string name = workload.blank.input["name"];
          plan.mesh_files[name] = mesh;
          workload.repeats_name =
              fmt::format("{}, repeats of {}", ladder_name(*sweep.effect, grid, workload.blank), name);
          plan.repeat_targets[workload.repeats_name] = sweep.fit ? std::optional(sweep.fit->frame_ms) : std::nullopt;
        } else if (!sweep.fit) {
          workload.ladders.clear();
        } else if (fresh || !workload.ladders.empty()) {
          const std::string ladder = ladder_name(*sweep.effect, grid, workload.blank);
          workload.ladders.insert(ladder);
          plan.ladders[ladder] = *sweep.fit;
        }
      }
    }
  }
}

void apply_filter(const std::string& filter, std::vector<Workload>& workloads) {
  std::vector<std::string> names;
  for (const Workload& workload : workloads) {
    for (const CaseResult& result : workload.blank.results) names.push_back(workload.blank.case_name(result.technique));
  }
  const std::set<std::string> passed = filter_names(names, filter);
  for (Workload& workload : workloads) {
    std::erase_if(workload.blank.results, [&](const CaseResult& result) {
      return !passed.contains(workload.blank.case_name(result.technique));
    });
  }
  std::erase_if(workloads, [](const Workload& workload) { return workload.blank.results.empty(); });
}

void fix_repeats(uint64_t repeats, Plan& plan) {
  if (plan.repeat_targets.empty()) throw InputError("--repeat needs a mesh from a file: give one with --mesh");
  plan.repeat_targets.clear();
  for (Workload& workload : plan.workloads) {
    if (!std::exchange(workload.repeats_name, {}).empty()) repeat_input(workload, repeats);
  }
}

}  // namespace

void repeat_input(Workload& workload, uint64_t repeats) {
  if (repeats <= 1) return;
  WorkloadResult& blank = workload.blank;
  if (repeats > bounds::input_primitives / workload.input_size()) {
    throw InputError("{}, repeated {} times, is over the limit of {} primitives",
                     blank.input["name"].get<std::string>(), with_commas(repeats),
                     with_commas(bounds::input_primitives));
  }
  workload.assets.repeats = repeats;
  blank.input["primitives"] = workload.input_size() * repeats;
  blank.input["repeats"] = repeats;
  blank.label.insert(std::min(blank.label.find('/'), blank.label.size()), fmt::format("/repeats:{}", repeats));
}

Plan make_plan(const Selection& selection) {
  Suite suite = select_sweeps(selection);
  if (!selection.suite.empty()) confine_to_suite(selection, suite.sweeps);
  apply_overrides(selection, suite.sweeps);
  for (Sweep& sweep : suite.sweeps) {
    add_rungs(sweep);
    add_floor(sweep, selection);
    add_ports(sweep, selection.single);
  }
  check_sweeps(suite.sweeps);

  Plan plan{{}, suite.settings, {selection.suite}};
  AssetLibrary library(selection.texture, selection.seed);
  std::map<std::string, size_t> seen;
  for (const Sweep& sweep : suite.sweeps) {
    plan.files.insert(plan.files.end(), sweep.effect->files.begin(), sweep.effect->files.end());
    for (const Size size : sweep.sizes) {
      for (const bool geometry_only : sweep.geometry_only)
        add_workloads(sweep, size, geometry_only, library, seen, plan);
    }
  }
  plan.files.insert(plan.files.end(), library.files.begin(), library.files.end());
  if (selection.repeats) fix_repeats(*selection.repeats, plan);
  if (!selection.filter.empty()) apply_filter(selection.filter, plan.workloads);
  return plan;
}

std::vector<uint64_t> rungs_of(const Plan& plan, const std::string& ladder) {
  std::set<uint64_t> rungs;
  for (const Workload& workload : plan.workloads) {
    if (workload.ladders.contains(ladder)) rungs.insert(workload.input_size());
  }
  return {rungs.begin(), rungs.end()};
}

void keep_sizes(Plan& plan, const LadderSizes& sizes) {
  for (const auto& [name, taken] : sizes) {
    if (plan.ladders.contains(name)) plan.sizes[name] = taken;
    if (!plan.repeat_targets.contains(name) || taken.size() != 1 || !plan.sizes.emplace(name, taken).second) continue;
    for (Workload& workload : plan.workloads) {
      if (workload.repeats_name == name) repeat_input(workload, taken[0]);
    }
  }
  std::erase_if(plan.workloads, [&](const Workload& workload) {
    return !workload.ladders.empty() && std::ranges::none_of(workload.ladders, [&](const std::string& ladder) {
      return !plan.sizes.contains(ladder) || std::ranges::count(plan.sizes[ladder], workload.input_size()) > 0;
    });
  });
}

}  // namespace gsb
