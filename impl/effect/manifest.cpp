// Reads effect.json. schemas/effect.schema.json describes the same format for editors.
#include <algorithm>
#include <set>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/effect/names.hpp"

namespace gsb {
namespace {

constexpr double largest_float = 1e30;
constexpr double largest_int = 2e9;
constexpr double most_draws = 100'000;

Topology read_topology(const JsonNode& node) {
  return static_cast<Topology>(node.choice({"points", "lines", "triangles"}) + 1);
}

void check_glsl_name(const JsonNode& node, const std::string& name) {
  if (const std::string fault = fault_in_glsl_name(name); !fault.empty()) node.fail(fault);
}

std::vector<double> read_values(const Parameter& parameter, const JsonNode& node) {
  const std::string text = node.spelling();
  try {
    return parse_values(parameter, text);
  } catch (const InputError& error) {
    node.fail(error.what());
  }
}

double read_default(const Parameter& parameter, const JsonNode& node) {
  const std::vector<double> values = read_values(parameter, node);
  if (values.size() != 1) node.fail("'default' must be a single value");
  return values[0];
}

Parameter read_parameter(const std::string& name, const JsonNode& node) {
  if (const std::string fault = fault_in_parameter_name(name); !fault.empty()) node.fail(fault);
  Parameter parameter;
  parameter.name = name;
  parameter.type = static_cast<ParameterType>(node.at("type").choice(parameter_type_names()));
  parameter.role = ParameterRole::Constant;
  parameter.max = 1;
  if (parameter.type == ParameterType::Bool) {
    node.allow_only({"type", "default", "description"});
  } else if (parameter.type == ParameterType::Choice) {
    node.allow_only({"type", "default", "description", "choices"});
    for (const JsonNode& choice : node.at("choices").items()) {
      check_glsl_name(choice, name + "_" + choice.text());
      parameter.choices.push_back(choice.text());
    }
    parameter.max = static_cast<double>(parameter.choices.size()) - 1;
  } else if (parameter.type == ParameterType::Int) {
    node.allow_only({"type", "default", "description", "min", "max"});
    constexpr auto largest = static_cast<int64_t>(largest_int);
    const int64_t min = node.at("min").integer(-largest, largest);
    parameter.min = static_cast<double>(min);
    parameter.max = static_cast<double>(node.at("max").integer(min, largest));
  } else {
    node.allow_only({"type", "default", "description", "min", "max", "constant"});
    parameter.min = node.at("min").number(-largest_float, largest_float);
    parameter.max = node.at("max").number(parameter.min, largest_float);
    const auto constant = node.find("constant");
    if (!constant || !constant->boolean()) parameter.role = ParameterRole::Uniform;
  }
  if (const auto description = node.find("description")) parameter.description = description->text();
  parameter.initial = read_default(parameter, node.at("default"));
  return parameter;
}

std::vector<Parameter> read_parameters(const JsonNode& root, Topology input, const std::vector<Parameter>& implied) {
  using enum ParameterType;
  const bool mesh = input == Topology::Triangles;
  std::vector<Parameter> all{{mesh ? "triangles" : "count",
                              mesh ? "Size of the generated mesh" : "Number of shapes",
                              Int,
                              ParameterRole::InputSize,
                              1000,
                              1,
                              bounds::input_primitives,
                              {}}};
  if (const auto size = root.find("input_size"))
    all[0].initial = static_cast<double>(size->integer(1, bounds::input_primitives));
  all.insert(all.end(), implied.begin(), implied.end());
  const auto own = root.find("parameters");
  std::vector<std::pair<std::string, JsonNode>> defaults;  // of parameters that are there anyway
  for (const auto& [name, node] : own ? own->members() : std::vector<std::pair<std::string, JsonNode>>()) {
    const bool is_new =
        node.is_object() && node.find("type") && std::ranges::count(implied, name, &Parameter::name) == 0;
    is_new ? all.push_back(read_parameter(name, node)) : defaults.push_back({name, node});
  }
  all.push_back({"time", "Seconds of animation", Float, ParameterRole::Uniform, 0, -1e6, 1e6, {}});
  all.push_back({"group_size", "Threads in a compute work group", Int, ParameterRole::Tuning, 128, 1, 1024, {}});
  // About 5,000 triangles an instance suited both NVIDIA and AMD in Outerra's draw_call_perf.
  all.push_back(
      {"batch_size", "Primitives in an instance of instanced-batched", Int, ParameterRole::Tuning, 5000, 1, 1e6, {}});
  // An effect may have had parameters of these names before gsbench did.
  const auto add_unless_taken = [&](const Parameter& parameter) {
    if (std::ranges::count(all, parameter.name, &Parameter::name) == 0) all.push_back(parameter);
  };
  const auto add_camera = [&](const char* name, const char* description, double initial, double min, double max) {
    add_unless_taken({name, description, Float, ParameterRole::Camera, initial, min, max, {}});
  };
  if (mesh) {
    add_unless_taken({"index_order",
                      "How well the generated mesh's triangles reuse vertices",
                      Choice,
                      ParameterRole::InputOrder,
                      0,
                      0,
                      1,
                      {"optimised", "poor"}});
  }
  add_unless_taken({"draws", "Draws into which the input is cut", Int, ParameterRole::Draws, 1, 1, most_draws, {}});
  add_camera("camera_yaw", "The camera's turn about Y, in radians", 0.45, -100, 100);
  add_camera("camera_pitch", "Its height over the horizon, in radians", 0.35, -1.55, 1.55);
  add_camera("camera_zoom", "How many times nearer it is than where the scene just fits", 1, 0.01, 100);
  for (const auto& [name, node] : defaults) {
    const auto known = std::ranges::find(all, name, &Parameter::name);
    const bool is_theirs = std::ranges::count(implied, name, &Parameter::name) > 0;
    if (known == all.end() || (known->role != ParameterRole::Camera && !is_theirs && name != "time"))
      read_parameter(name, node);  // it throws
    if (node.is_object()) node.allow_only({"default"});
    known->initial = read_default(*known, node.is_object() ? node.at("default") : node);
    known->is_given = true;
  }
  return all;
}

Field read_varying(const std::string& name, const JsonNode& node) {
  check_glsl_name(node, name);
  Field field{name, 0};
  const std::vector<std::string> words{"float", "vec2", "vec3", "vec4", "flat", "noperspective", "fixed"};
  const std::string text = node.text();
  for (std::string_view rest = trim(text); !rest.empty();) {
    const std::string word(take_word(rest));
    const auto position = static_cast<uint32_t>(std::ranges::find(words, word) - words.begin());
    if (position == words.size()) node.fail(unknown_name("varying type", word, words));
    if (position < 4) field.components = position + 1;
    if (word == "flat" || word == "noperspective") field.interpolation = word + " ";
    field.fixed |= word == "fixed";
  }
  if (field.components == 0) node.fail(fmt::format("the varying '{}' needs a type: float, vec2, vec3 or vec4", name));
  return field;
}

std::vector<Field> read_attributes(const std::optional<JsonNode>& node) {
  std::set<size_t> wanted{0};
  for (const JsonNode& item : node ? node->items() : std::vector<JsonNode>{}) {
    wanted.insert(item.choice({"position", "normal", "uv", "color", "axis_x", "axis_y", "axis_z"}));
  }
  const std::vector<Field> known{{"position", 3}, {"normal", 3}, {"uv", 2},    {"color", 3},
                                 {"axis_x", 3},   {"axis_y", 3}, {"axis_z", 3}};
  std::vector<Field> fields;
  fields.reserve(wanted.size());
  for (const size_t position : wanted) fields.push_back(known[position]);
  return fields;
}

// Each item is an attribute or one of its components: "uv" or "uv.x".
void mark_cull_reads(const JsonNode& node, std::vector<Field>& attributes) {
  std::vector<std::string> names;
  std::vector<std::pair<Field*, uint32_t>> masks;
  for (Field& field : attributes) {
    names.push_back(field.name);
    masks.emplace_back(&field, (1U << field.components) - 1);
    for (uint32_t i = 0; i < field.components; ++i) {
      names.push_back(field.name + '.' + "xyzw"[i]);
      masks.emplace_back(&field, 1U << i);
    }
  }
  for (const JsonNode& item : node.items()) {
    const auto& [field, mask] = masks[item.choice(names)];
    field->cull_reads |= mask;
  }
}

void read_target(const JsonNode& root, Effect& effect) {
  const auto target = root.find("target");
  if (target) effect.layers.kind = static_cast<Layers::Kind>(target->choice({"2d", "cube", "array"}));
  if (target && effect.layers.kind != Layers::Flat && effect.state.backdrop)
    target->fail("only a 2d target can have a backdrop");
  if (effect.layers.kind == Layers::Cube) effect.layers.count = 6;
  if (effect.layers.kind != Layers::Array) {
    if (const auto layers = root.find("layers")) layers->fail(R"('layers' needs "target": "array")");
    return;
  }
  const JsonNode layers = root.at("layers");
  const Parameter* parameter = effect.find_parameter(layers.spelling());
  if (parameter == nullptr) {
    effect.layers.count = static_cast<int>(layers.integer(1, bounds::layers));
  } else if (parameter->type != ParameterType::Int || parameter->min < 1 || parameter->max > bounds::layers) {
    layers.fail(fmt::format("'{}' must be an int within 1 to {}", parameter->name, bounds::layers));
  } else {
    effect.layers_parameter = parameter->name;
  }
}

void read_scene(const JsonNode& scene, Effect& effect) {
  constexpr double farthest = 1e6;
  scene.allow_only({"ground", "camera"});
  if (const auto ground = scene.find("ground")) {
    if (effect.input != Topology::Points) ground->fail("'ground' needs points as input");
    effect.staging.ground = ground->number(1 / farthest, farthest);
  }
  if (const auto camera = scene.find("camera")) {
    if (effect.layers.kind != Layers::Flat) camera->fail("'camera' needs a 2d target");
    camera->allow_only({"distance", "field_of_view"});
    effect.staging.camera_distance = camera->at("distance").number(1 / farthest, farthest);
    effect.staging.field_of_view = camera->at("field_of_view").number(1, 170);
  }
}

// What the author promises about the geometry, so that techniques can take a better form.
void read_promises(const JsonNode& root, Effect& effect) {
  if (const auto flag = root.find("symmetric")) effect.symmetric = flag->boolean();
  if (const auto space = root.find("space")) effect.clip_space = space->choice({"world", "clip"}) == 1;
  if (const auto copies = root.find("copies")) {
    effect.copies = static_cast<Copies>(copies->choice({"in_place", "moved", "spaced"}) + 1);
    if (effect.input != Topology::Triangles || effect.clip_space)
      copies->fail("'copies' needs triangles as input, in world space");
  }
  if (const auto shape = root.find("shape"); shape && shape->boolean()) {
    effect.has_shape = true;
    if (effect.input != Topology::Points || effect.layers.kind != Layers::Flat || effect.clip_space)
      shape->fail("'shape' needs points as input, in world space, and a 2d target");
  }
}

}  // namespace

Grid parse_grid(const Effect& effect, const JsonNode& node) {
  Grid grid;
  for (const auto& [name, values] : node.members()) {
    const Parameter* parameter = nullptr;
    try {
      parameter = &effect.parameter(name);
    } catch (const InputError& error) {
      values.fail(error.what());
    }
    grid.push_back({name, read_values(*parameter, values)});
  }
  return grid;
}

void require_effect_format(const JsonNode& root) {
  if (const auto version = root.find("gsbench_effect"); version && version->integer(1, 1'000'000) != 1) {
    version->fail("this effect is in a later format; this gsbench reads format 1");
  }
}

void read_common_keys(const JsonNode& root, Effect& effect, const std::vector<Parameter>& implied) {
  if (const auto description = root.find("description")) effect.description = description->text();
  effect.parameters = read_parameters(root, effect.input, implied);
  if (const auto state = root.find("state")) effect.state = read_state(*state);
  read_target(root, effect);
}

void read_sweep(const JsonNode& root, Effect& effect) {
  if (const auto sweep = root.find("sweep")) {
    effect.fits_sizes = sweep->is_text();
    effect.fits_geometry = sweep->is_text() && sweep->choice({"fit", "fit-geometry"}) == 1;
    for (const JsonNode& grid : effect.fits_sizes ? std::vector<JsonNode>() : sweep->items())
      effect.sweep.push_back(parse_grid(effect, grid));
  }
  if (effect.sweep.empty()) effect.sweep.emplace_back();
}

Effect parse_manifest(std::string_view text, const std::string& file) {
  const JsonNode root = JsonNode::parse(text, file);
  require_effect_format(root);
  root.allow_only({"gsbench_effect", "description", "input", "input_size", "attributes", "cull_reads", "symmetric",
                   "copies", "shape", "space", "output", "target", "layers", "varyings", "parameters", "sweep", "state",
                   "scene"});
  Effect effect;
  effect.input = read_topology(root.at("input"));
  effect.output = read_topology(root.at("output"));
  effect.attributes = read_attributes(root.find("attributes"));
  if (const auto reads = root.find("cull_reads")) {
    mark_cull_reads(*reads, effect.attributes);
    effect.culls_early = true;
  }
  read_common_keys(root, effect);
  read_sweep(root, effect);
  if (const auto scene = root.find("scene")) read_scene(*scene, effect);
  if (const auto varyings = root.find("varyings")) {
    for (const auto& [name, node] : varyings->members()) effect.varyings.push_back(read_varying(name, node));
    if (effect.varyings.size() > bounds::varyings)
      varyings->fail(fmt::format("over the limit of {} varyings", bounds::varyings));
  }
  read_promises(root, effect);
  return effect;
}

}  // namespace gsb
