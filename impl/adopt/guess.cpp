#include "impl/adopt/guess.hpp"

#include <algorithm>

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

class Guesser {
 public:
  explicit Guesser(const compiler::Compiled& compiled) : compiled_(compiled), position_(find_position()) {}

  Guesses run() {
    const MatrixGuesses matrices = guess_matrices(compiled_, position_);
    const int views =
        matrices.views > 0 ? matrices.views : std::clamp<int>(static_cast<int>(compiled_.invocations), 2, 16);
    Circumstances shared{.use = {}, .draws_a_cube = compiled_.writes_layer && views == 6};
    for (const Variable& each : compiled_.variables) {
      shared.writes_images |= each.written;
      shared.works_in_pixels |=
          use_of(each).moves && Name(each.name).has("viewport|resolution|screen|window|win|canvas");
    }
    for (const Variable& each : compiled_.variables) {
      if (!each.used || each.initialised || each.written) continue;
      Circumstances circumstances = shared;
      circumstances.use = use_of(each);
      circumstances.scales_position = !position_.empty() && scales_position(each);
      if (matrices.choices.contains(each.key()) && each.section != "inputs") {
        add(each, {matrices.choices.at(each.key()), false, 0.8});
      } else {
        add(each, with_own_w(each, each.key() == position_ ? as_position(each) : usual_values(each, circumstances)));
      }
    }
    Json& manifest = guesses_.manifest;
    if (compiled_.writes_layer) manifest["target"] = views == 6 ? "cube" : "array";
    if (compiled_.writes_layer && views != 6) manifest["layers"] = views;
    if (compiled_.writes_viewport) manifest["viewports"] = views;
    manifest["sweep"] = "fit";
    guesses_.knobs.push_back({"scene", "scene", scene_choices(), true, false, 0.15});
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
      if (each.section != "inputs" || !each.used || !use_of(each).moves || components_of(each) < 2) continue;
      const Name name(each.name);
      const double oddness =
          std::min(use_of(each).detour, 12U) + (components_of(each) == 2 ? 0.5 : 0) -
          (name.has("position|pos|vertex|vert|point|center|centre|xyz|p|coord|coords") ? 2.5 : 0) +
          (name.has(
               "normal|norm|color|colour|col|uv|tex|tangent|velocity|size|scale|offset|prev|previous|next|instance|i")
               ? 3.5
               : 0);
      if (oddness < least) std::tie(best, least) = std::pair(each.name, oddness);
    }
    return best;
  }

  [[nodiscard]] UsualValues as_position(const Variable& variable) const {
    UsualValues values{std::vector<Json>(1, "position"), false, 0.3};
    if (Name(variable.name).has("uv|tex")) values.choices.insert(values.choices.begin(), "uv");
    if (compiled_.expansion.input != Topology::Points) return values;
    for (const double most : {1, 16, 512}) values.choices.push_back({{"random", {0, most}}});
    return values;
  }

  // A vec4 often carries a size in its last component.
  [[nodiscard]] UsualValues with_own_w(const Variable& variable, UsualValues values) const {
    const Json first = values.choices[0];
    if (variable.section != "inputs" || variable.type != "vec4" || !first.is_string() || first == "uv" ||
        first == "random")
      return values;
    const bool moves = use_of(variable).has_own_w;
    if (!moves && first != "position") return values;
    const std::vector<Json> others = values.choices;
    values.reluctance = moves ? 0 : values.reluctance;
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
    knob.only_gates =
        use.gates && (variable.type == "bool" || (!use.moves && values.reluctance == 0 && variable.type == "float"));
    for (const Json& each : values.choices) {
      Json choice = cut_to_length(each, variable);
      // Only a random feed fills an array of no fixed length.
      if (variable.elements == 0 && choice.is_number()) choice = {{"random", {each, each}}};
      if (std::ranges::count(knob.choices, choice) == 0) knob.choices.push_back(choice);
    }
    const bool is_list = variable.elements == 0 || (variable.elements > 1 && use.moves && components_of(variable) > 1);
    if (is_list && !variable.type.starts_with("mat") && variable.type.find("sampler") == std::string::npos) {
      const Json spread{
          {"random", variable.type.find('u') == 0 || variable.type[0] == 'i' ? Json{0, 256} : Json{-0.6, 0.6}}};
      const bool is_place = use.moves && (position_.empty() ? use.detour <= 2 : false);
      knob.choices.insert(is_place ? knob.choices.begin() : knob.choices.end(), spread);
    }
    if (values.is_parameter && !is_list) {
      guesses_.manifest[variable.section][variable.key()] = knob.name = add_parameter(variable);
      knob.section = "parameters";
    }
    choose(guesses_.manifest, knob, 0);
    if (knob.choices.size() > 1) guesses_.knobs.push_back(knob);
  }

  std::string add_parameter(const Variable& variable) {
    std::string name = variable.name.substr(variable.name.rfind('.') + 1);
    Json& parameters = guesses_.manifest["parameters"];
    if (!fault_in_parameter_name(name).empty()) name = "my_" + name;
    if (!fault_in_parameter_name(name).empty()) name = "number";
    const std::string stem = name;
    for (int n = 2; parameters.contains(name) || std::ranges::count(uniform_sources(), name) > 0; ++n)
      name = stem + std::to_string(n);
    const bool is_whole = variable.type.ends_with("int");
    parameters[name] = {{"type", variable.type == "bool" ? "bool" : (is_whole ? "int" : "float")}, {"default", 0}};
    if (variable.type != "bool")
      parameters[name].update({{"min", variable.type == "uint" ? 0 : -1'000'000}, {"max", 1'000'000}});
    return name;
  }

  const compiler::Compiled& compiled_;
  std::string position_;
  Guesses guesses_;
};

}  // namespace

Guesses guess_manifest(const compiler::Compiled& compiled) { return Guesser(compiled).run(); }

void choose(Json& manifest, const Knob& knob, size_t choice) {
  const Json& value = knob.choices.at(choice);
  if (knob.section == "scene") {
    if (!value.empty()) manifest["scene"] = value;
  } else {
    (knob.section == "parameters" ? manifest["parameters"][knob.name]["default"] : manifest[knob.section][knob.name]) =
        value;
  }
}

}  // namespace gsb
