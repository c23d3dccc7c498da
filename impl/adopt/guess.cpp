#include "impl/adopt/guess.hpp"

#include <algorithm>
#include <bit>

#include "impl/adopt/matrices.hpp"
#include "impl/adopt/usual_values.hpp"
#include "impl/adopt/words.hpp"
#include "impl/base/text.hpp"
#include "impl/effect/names.hpp"
#include "impl/own/feeds.hpp"

namespace gsb {
namespace {

using compiler::Variable;

size_t components_of(const Variable& variable) {
  return variable.type.find("vec") == std::string::npos ? 1 : static_cast<size_t>(variable.type.back() - '0');
}

// As long as the variable, with any source in it taken apart where it does not fit whole.
Json cut_to_length(const Json& choice, const Variable& variable) {
  const size_t length = components_of(variable);
  const bool is_vector =
      variable.type.find("vec") != std::string::npos || variable.type == "float" || variable.type.ends_with("int");
  // OpenGL widens an attribute with 0, 0, 1.
  if (choice.is_number() && variable.section == "inputs" && length > 1) return std::vector<Json>(length, choice);
  if (!choice.is_array() || !is_vector) return choice;
  Json parts = Json::array();
  size_t filled = 0;
  for (const Json& part : choice) {
    if (filled >= length) break;
    filled += part.is_string() && part.get<std::string>().ends_with("viewport") ? 2U : 1U;
    parts.push_back(filled > length ? Json(part.get<std::string>() + ".x") : part);
  }
  return parts.size() == 1 ? parts[0] : parts;
}

// An array or a buffer of no fixed length, which the code may read for each vertex.
bool is_pulled(const Variable& variable) { return variable.elements == 0 || variable.type.ends_with("Buffer"); }

bool is_whole(const Variable& variable) {
  return variable.type[0] == 'u' || (variable.type[0] == 'i' && !variable.type.starts_with("image"));
}

class Guesser {
 public:
  Guesser(const compiler::Compiled& compiled, const Effect& supplied)
      : compiled_(compiled), supplied_(supplied), position_(find_position()) {}

  Guesses run() {
    const MatrixGuesses matrices = guess_matrices(compiled_, position_);
    const int views =
        matrices.views > 0 ? matrices.views : std::clamp<int>(static_cast<int>(compiled_.invocations), 2, 16);
    Circumstances shared{.use = {},
                         .draws_a_cube = compiled_.writes_layer && views == 6,
                         .takes_triangles = compiled_.expansion.input == Topology::Triangles};
    for (const Variable& each : compiled_.variables) {
      shared.writes_images |= each.written;
      shared.works_in_pixels |=
          use_of(each).moves && Name(each.telling_name()).has("viewport|resolution|screen|window|win|canvas");
    }
    for (const Variable& each : compiled_.variables) {
      const bool is_matrix = matrices.choices.contains(each.key()) && each.section != "inputs";
      const bool may_switch_off = each.initial == std::vector{0.0} && use_of(each).gates;
      const bool may_resize = !each.initial.empty() && use_of(each).moves && !each.type.starts_with("mat");
      if (!each.used || each.written || (each.initialised && !is_matrix && !may_resize && !may_switch_off)) continue;
      if ((each.section == "inputs" ? supplied_.inputs : supplied_.uniforms).contains(each.name)) continue;
      if (supplied_.has_material && each.name.ends_with(texel_size_suffix)) continue;  // it follows its texture
      Circumstances circumstances = shared;
      circumstances.use = use_of(each);
      circumstances.scales_position = !position_.empty() && scales_position(each);
      if (is_matrix) {
        add(each, {matrices.choices.at(each.key()), false, 0.8});
      } else if (is_of_columns(each)) {
        add(each, as_columns(each, circumstances));
      } else if (is_pulled(each) && each.key() != position_) {
        add(each, as_pulled(each, circumstances));
      } else if (each.section != "inputs" && each.key() != position_) {
        add(each, after_initialiser(each, within_arrays(each, usual_values(each, circumstances), matrices.views)));
      } else {
        add(each, with_own_w(each, each.key() == position_ ? as_position(each) : usual_values(each, circumstances)));
      }
    }
    Json& manifest = guesses_.manifest;
    if (compiled_.writes_layer) manifest["target"] = views == 6 ? "cube" : "array";
    if (compiled_.writes_layer && views != 6) manifest["layers"] = views;
    if (compiled_.writes_viewport) manifest["viewports"] = views;
    // One instance would show nothing of what gl_InstanceID does.
    if (compiled_.expansion.reads_instance_id() && supplied_.find_parameter("instances") == nullptr)
      manifest["parameters"]["instances"] =
          (compiled_.writes_layer || compiled_.writes_viewport) && compiled_.invocations == 1 ? views : 2;
    manifest["sweep"] = "fit-geometry";
    guesses_.knobs.push_back({"scene", "scene", scene_choices(), true, false, 0.25});
    // Faces that are culled from the usual side show from another.
    if (supplied_.has_material) {
      guesses_.knobs.push_back({"parameters", "camera_pitch", {0.35, -0.6}, false, false, 0.5});
      guesses_.knobs.push_back({"parameters", "camera_yaw", {0.45, 3.6}, false, false, 0.5});
    }
    return guesses_;
  }

 private:
  // Without a flow, anything may do anything.
  [[nodiscard]] compiler::Use use_of(const Variable& variable) const {
    const auto found = compiled_.flow.uses.find(variable.key());
    return found != compiled_.flow.uses.end() ? found->second : compiler::Use{!compiled_.flow.is_known};
  }

  [[nodiscard]] bool scales_position(const Variable& variable) const {
    const auto position = compiled_.flow.uses.find(position_);
    return position != compiled_.flow.uses.end() && position->second.scalers.contains(variable.key());
  }

  // The attribute with the straightest way to gl_Position; its name decides between ways that are much alike.
  [[nodiscard]] std::string find_position() const {
    std::string best;
    double least = HUGE_VAL;
    for (const Variable& each : compiled_.variables) {
      if ((each.section != "inputs" && !is_pulled(each)) || !each.used || !use_of(each).moves || is_of_columns(each) ||
          (components_of(each) < 2 && !is_pulled(each)) || (is_pulled(each) && is_whole(each)))
        continue;
      const Name name(each.telling_name());
      const double oddness =
          std::min(use_of(each).detour, 12U) + (components_of(each) == 2 ? 0.5 : 0) + (is_pulled(each) ? 4 : 0) -
          (name.has("position|pos|vertex|vert|point|center|centre|xyz|p|coord|coords") ? 2.5 : 0) +
          (name.has(
               "normal|norm|color|colour|col|uv|tex|tangent|velocity|size|scale|offset|prev|previous|next|instance|i")
               ? 3.5
               : 0);
      if (oddness < least) std::tie(best, least) = std::pair(each.key(), oddness);
    }
    return best;
  }

  [[nodiscard]] UsualValues as_position(const Variable& variable) const {
    UsualValues values{std::vector<Json>(1, "position"), false, 0.3};
    if (variable.type == "float" && Name(variable.telling_name()).has("x|y|z")) return as_pulled(variable, {});
    if (Name(variable.telling_name()).has("uv|tex")) values.choices.insert(values.choices.begin(), "uv");
    if (compiled_.expansion.input != Topology::Points) return values;
    for (const double most : {1, 16, 512}) values.choices.push_back({{"random", {0, most}}});
    return values;
  }

  [[nodiscard]] bool is_of_columns(const Variable& variable) const {
    const int columns = std::popcount(use_of(variable).columns);
    return variable.type.starts_with("sampler")
               ? columns >= 3
               : columns == 1 && variable.section == "inputs" && variable.type == "vec4";
  }

  // Those of the identity matrix.
  [[nodiscard]] UsualValues as_columns(const Variable& variable, const Circumstances& circumstances) const {
    Json numbers = Json::array();
    for (uint32_t i = 0; i < 16; ++i) {
      if ((use_of(variable).columns >> (i / 4) & 1U) != 0) numbers.push_back(i % 5 == 0 ? 1 : 0);
    }
    UsualValues values = usual_values(variable, circumstances);
    values.choices.insert(values.choices.begin(), numbers);
    values.reluctance = 0.8;
    return values;
  }

  // It is fed as an attribute would be, and whole numbers that lead to the position are taken for indices.
  [[nodiscard]] UsualValues as_pulled(Variable variable, const Circumstances& circumstances) const {
    static const std::map<std::string, std::string> parts{{"x", "position.x"}, {"y", "position.y"}, {"z", "position.z"},
                                                          {"u", "uv.x"},       {"v", "uv.y"},       {"nx", "normal.x"},
                                                          {"ny", "normal.y"},  {"nz", "normal.z"}};
    const std::string last = variable.name.substr(variable.name.rfind('.') + 1);
    if (variable.type == "float" && parts.contains(last)) return {std::vector<Json>(1, parts.at(last))};
    if (is_whole(variable) && use_of(variable).moves && variable.name == last) return {{"index", 0, 1}};
    if (variable.type.ends_with("Buffer")) variable.type = is_whole(variable) ? "ivec4" : "vec4";
    variable.section = "inputs";
    return usual_values(variable, circumstances);
  }

  // A count is often that of an array's elements, or of the layers.
  [[nodiscard]] UsualValues within_arrays(const Variable& variable, UsualValues values, int views) const {
    if (!variable.type.ends_with("int") || !use_of(variable).gates ||
        !Name(variable.telling_name()).has("count|num|number|n|nb|nr"))
      return values;
    if (views > 0) return {std::vector<Json>(1, views), true};
    for (const Variable& array : compiled_.variables) {
      if (array.elements > 1 && (use_of(array).moves || use_of(array).gates))
        std::erase_if(values.choices, [&](const Json& count) { return count > array.elements; });
    }
    if (values.choices.empty()) values.choices.emplace_back(1);
    return values;
  }

  static UsualValues after_initialiser(const Variable& variable, UsualValues values) {
    if (variable.initial.empty()) return values;
    Json initial = Json::array();
    for (const double number : variable.initial)
      initial.push_back(variable.type == "bool"
                            ? Json(number != 0)
                            : Json::parse(fmt::format("{:.7g}", std::isfinite(number) ? number : 0)));
    // The application sets these.
    if (values.choices[0] == "time" || dump_json(values.choices[0]).find("viewport") != std::string::npos)
      return values;
    values.choices.insert(values.choices.begin(), initial.size() == 1 ? initial[0] : initial);
    values.is_parameter &= initial.size() == 1 && std::abs(variable.initial[0]) <= 1e6;
    values.reluctance = 0.2;
    return values;
  }

  // A vec4 often carries a size in its last component.
  [[nodiscard]] UsualValues with_own_w(const Variable& variable, UsualValues values) const {
    const Json first = values.choices[0];
    if (variable.section != "inputs" || variable.type != "vec4" || !first.is_string() || first == "uv" ||
        first == "random")
      return values;
    if (!use_of(variable).has_own_w) return values;
    const std::vector<Json> others = values.choices;
    values.reluctance = 0;
    // Unless it is a point's own w, a tangent's sign or a colour's alpha.
    values.choices.resize(first == "normal" ? 0 : 1);
    for (const double size : {0.02, 0.05, 0.005, 0.2, 3.0, 10.0, 0.0})
      values.choices.push_back(Json::array({first, size}));
    values.choices.insert(values.choices.end(), others.begin() + (first == "normal" ? 0 : 1), others.end());
    return values;
  }

  void add(const Variable& variable, const UsualValues& values) {
    const compiler::Use use = use_of(variable);
    Knob knob{variable.section, variable.key(), {}, use.moves || use.gates, false, values.reluctance};
    knob.only_gates = use.gates && (!variable.initialised || use.moves) &&
                      (variable.type == "bool" || (!use.moves && values.reluctance == 0 && variable.type == "float"));
    for (const Json& each : values.choices) {
      Json choice = cut_to_length(each, variable);
      // Only a random feed fills an array of no fixed length.
      if (variable.elements == 0 && choice.is_number()) choice = {{"random", {each, each}}};
      if (std::ranges::count(knob.choices, choice) == 0) knob.choices.push_back(choice);
    }
    const bool is_list = variable.elements == 0 || (variable.elements > 1 && use.moves && components_of(variable) > 1);
    if (is_list && variable.type.starts_with("vec")) knob.choices.push_back({{"random", {-0.6, 0.6}}});
    if (values.is_parameter && !is_list) {
      guesses_.manifest[variable.section][variable.key()] = knob.name = add_parameter(variable);
      knob.section = "parameters";
    }
    choose(guesses_.manifest, knob, knob.choices.at(0));
    if (knob.choices.size() > 1) guesses_.knobs.push_back(knob);
  }

  std::string add_parameter(const Variable& variable) {
    std::string name = variable.name.substr(variable.name.rfind('.') + 1);
    Json& parameters = guesses_.manifest["parameters"];
    if (!fault_in_parameter_name(name).empty()) name = "my_" + name;
    if (!fault_in_parameter_name(name).empty()) name = "number";
    const std::string stem = name;
    for (int n = 2; parameters.contains(name) || name == "instances" || supplied_.find_parameter(name) != nullptr ||
                    std::ranges::count(uniform_sources(), name) > 0;
         ++n)
      name = stem + std::to_string(n);
    parameters[name] = {{"type", variable.type == "bool" ? "bool" : (is_whole(variable) ? "int" : "float")},
                        {"default", 0}};
    if (variable.type != "bool")
      parameters[name].update({{"min", variable.type == "uint" ? 0 : -1'000'000}, {"max", 1'000'000}});
    return name;
  }

  const compiler::Compiled& compiled_;
  const Effect& supplied_;
  std::string position_;
  Guesses guesses_;
};

}  // namespace

Guesses guess_manifest(const compiler::Compiled& compiled, const Effect& supplied) {
  return Guesser(compiled, supplied).run();
}

void choose(Json& manifest, const Knob& knob, const Json& value) {
  if (knob.section == "scene") {
    if (!value.empty()) manifest["scene"] = value;
  } else if (knob.section == "parameters" && !manifest.value("parameters", Json::object()).contains(knob.name)) {
    if (value != knob.choices[0]) manifest["parameters"][knob.name] = value;  // one of gsbench's own
  } else {
    (knob.section == "parameters" ? manifest["parameters"][knob.name]["default"] : manifest[knob.section][knob.name]) =
        value;
  }
}

std::string choose(Json& manifest, const Woken& woken) {
  std::string text;
  for (const Adjustment& change : woken.changes) {
    choose(manifest, {change.section, change.name, std::vector<Json>(1)}, change.value);
    text += "\n" + change.sentence();
  }
  const std::string depends = woken.dependence.sentences(manifest.value(Json::json_pointer("/parameters/time"), 0.0));
  return depends.empty() ? text : text + "\n" + depends;
}

}  // namespace gsb
