#include "impl/effect/effect.hpp"

#include <algorithm>

#include "impl/base/embedded.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

constexpr std::string_view builtin_folder = "shaders/effects/";

// Without this, a missing definition would be reported in a technique's template, which the author never saw.
void require_definitions(const Glsl& source, const std::string& file, const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (!mentions(source, name)) {
      throw InputError("{}:{}: '{}' is not defined; `gsbench new` writes an example with every definition", file,
                       source.empty() ? 1 : source.back().number, name);
    }
  }
}

}  // namespace

Effect assemble_effect(const std::string& folder, std::string_view manifest, const GlslOptions& options) {
  Effect effect = parse_manifest(manifest, folder + "effect.json");
  effect.geometry = preprocess(folder + "geometry.glsl", options);
  std::vector<std::string> needed{"ELEMENTS",     "CORNERS", "STRIPS",  "EMITS", "strip_length",
                                  "strip_corner", "Element", "prepare", "corner"};
  if (effect.copies != Copies::No) needed = {"ELEMENTS", "copy_vertex"};
  if (effect.has_shape) needed.insert(needed.end(), {"shape_point", "shape_turn", "place_shape"});
  require_definitions(effect.geometry, folder + "geometry.glsl", needed);
  if (effect.state.color_write || (options.find && options.find(folder + "shade.glsl"))) {
    effect.shade = preprocess(folder + "shade.glsl", options);
    require_definitions(effect.shade, folder + "shade.glsl", {"shade"});
  }
  effect.has_corner_vertex = effect.input == Topology::Triangles &&
                             (effect.copies != Copies::No || mentions(effect.geometry, "corner_vertex"));
  if (effect.symmetric && !effect.has_corner_vertex)
    throw InputError("{}effect.json: 'symmetric' needs triangles as input, and corner_vertex in geometry.glsl", folder);
  effect.hash = hash_of_code(dump_canonical(manifest) + glsl_code(effect.geometry) + glsl_code(effect.shade));
  return effect;
}

std::string hash_of_code(std::string code) {
  std::erase_if(code, [](char c) { return c == ' ' || c == '\t' || c == '\n'; });
  return content_hash(code);
}

const char* topology_name(Topology topology) {
  if (topology == Topology::Points) return "points";
  return topology == Topology::Lines ? "lines" : "triangles";
}

const Parameter* Effect::find_parameter(const std::string& parameter) const {
  const auto found = std::ranges::find(parameters, parameter, &Parameter::name);
  return found == parameters.end() ? nullptr : &*found;
}

const Parameter& Effect::parameter(const std::string& parameter) const {
  if (const Parameter* found = find_parameter(parameter)) return *found;
  std::vector<std::string> names(parameters.size());
  std::ranges::transform(parameters, names.begin(), &Parameter::name);
  throw InputError("{}", unknown_name("parameter", parameter, names));
}

Values Effect::defaults() const {
  Values values;
  for (const Parameter& each : parameters) values[each.name] = each.initial;
  return values;
}

Layers Effect::layers_for(const Values& values) const {
  return {layers.kind, layers_parameter.empty() ? layers.count : static_cast<int>(values.at(layers_parameter))};
}

bool Effect::takes_draws() const { return std::ranges::count(parameters, ParameterRole::Draws, &Parameter::role) > 0; }

bool Effect::is_instanced() const {
  return reads_instance_id() || instances_parameter() != nullptr || (draw && draw->is_instanced());
}

const Parameter* Effect::instances_parameter() const {
  const auto found = std::ranges::find(parameters, ParameterRole::Instances, &Parameter::role);
  return found == parameters.end() ? nullptr : &*found;
}

uint64_t Effect::instances_for(const Values& values) const {
  const Parameter* own = instances_parameter();
  return own != nullptr ? static_cast<uint64_t>(values.at(own->name)) : 1;
}

uint64_t Effect::draws_for(const Values& values, uint64_t primitives) const {
  const uint64_t asked = takes_draws() ? static_cast<uint64_t>(values.at("draws")) : 1;
  return std::max<uint64_t>(std::min(asked, primitives), 1);
}

Json Assumption::json() const {
  if (scalar == 'b') return value != 0;
  return scalar == 'f' ? Json(std::stod(fmt::format("{}", static_cast<float>(value))))
                       : Json(static_cast<int64_t>(value));
}

std::string assumptions_text(const std::vector<Assumption>& assumptions) {
  std::string text;
  for (const Assumption& each : assumptions)
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", each.name, dump_json(each.json()));
  return text;
}

bool Expansion::names_outputs() const {
  return !outputs.empty() || std::ranges::any_of(varyings, [](const Field& field) { return !field.variable.empty(); });
}

bool Expansion::reads_instance_id() const { return std::ranges::any_of(attributes, &Field::numbers_instances); }

bool Expansion::routes() const { return std::ranges::any_of(varyings, &Field::routes); }

bool Expansion::sizes_points() const { return std::ranges::count(varyings, "gl_PointSize", &Field::variable) > 0; }

int Expansion::clip_distances() const {
  return static_cast<int>(
      std::ranges::count_if(varyings, [](const Field& each) { return each.variable.starts_with("gl_ClipDistance"); }));
}

std::vector<std::string> builtin_effect_names() {
  std::vector<std::string> names;
  for (const auto& [path, content] : embedded_files()) {
    if (path.starts_with(builtin_folder) && path.ends_with("/effect.json")) names.push_back(split(path, '/')[2]);
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace gsb
