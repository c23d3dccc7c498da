#include "impl/look/doubt.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "impl/base/text.hpp"
#include "impl/compiler/front/watch.hpp"
#include "impl/look/judge.hpp"
#include "impl/look/tune.hpp"
#include "impl/scene/scene.hpp"

namespace gsb {
namespace {

std::vector<Json> listed_in(const char* text) { return Json::parse(text); }

std::vector<Json> other_values(const Parameter& parameter, double value) {
  std::vector<Json> values;
  const double range = parameter.max - parameter.min;
  const double middle = range < 1e5 ? (parameter.min + parameter.max) / 2 : 1;
  const double usual = range <= 360 ? middle : 1;  // a wide range, such as a colour's, is only a bound
  for (const double each : {parameter.initial, usual, 1.0, 0.0, 0.2, 0.05, 0.02, 4.0, 100.0, 0.002, middle}) {
    const bool fits = each >= parameter.min && each <= parameter.max &&
                      (parameter.type == ParameterType::Float || each == std::floor(each));
    if (fits && each != value && std::ranges::count(values, Json(each)) == 0) values.emplace_back(each);
  }
  return values;
}

std::vector<Json> other_feeds(const Feed& feed, bool is_input) {
  if (is_input && feed.kind == Feed::Named)
    return {"position", Json::array({feed.name, 0.02}), listed_in(R"([{"random": [0.02, 0.05]}])")[0]};
  if (feed.name == "viewport") return listed_in(R"(["inverse_viewport", ["viewport", "inverse_viewport"]])");
  if (feed.name == "identity" || feed.name.find("view") != std::string::npos || feed.name == "projection" ||
      feed.numbers.size() == 16)
    return listed_in(R"(["identity", "view_projection", "view", "projection"])");
  return feed.kind == Feed::Named || feed.kind == Feed::File ? std::vector<Json>() : listed_in("[1, 0, 0.02, 4, 100]");
}

// The user's own parameters first, and the scene last.
std::vector<Knob> suspects_in(const Effect& effect, const Values& values, const Look& seen) {
  std::vector<Knob> knobs;
  for (const Parameter& each : effect.parameters) {
    const double value = values.at(each.name);
    if (each.role == ParameterRole::Camera && value != each.initial)
      knobs.push_back({"parameters", each.name, std::vector<Json>(1, each.initial)});
    if ((each.role == ParameterRole::Uniform || each.role == ParameterRole::Constant) &&
        each.name != effect.layers_parameter)
      knobs.push_back({"parameters", each.name, other_values(each, value)});
  }
  for (const auto& [section, feeds] :
       {std::pair{"uniforms", &effect.uniforms}, {"buffers", &effect.buffers}, {"inputs", &effect.inputs}}) {
    for (const auto& [name, feed] : *feeds) {
      if (!name.starts_with("gl_") && !feed.is_implied)
        knobs.push_back({section, name, other_feeds(feed, feeds == &effect.inputs)});
    }
  }
  if (effect.state.depth_test) knobs.push_back({"state", "depth_test", std::vector<Json>(1, false)});
  knobs.push_back({"scene", "scene", scene_choices()});
  if (const std::optional<Json> framed = seen.ball ? scene_around(*seen.ball, effect.staging) : std::nullopt)
    knobs.back().choices.insert(knobs.back().choices.begin(), *framed);
  return knobs;
}

// The one change that gives the best picture of those that raise no doubt.
std::string likely_cause(Looker& looker, const Look& seen) {
  const Effect& effect = looker.effect();
  std::string sentence;
  double least = 1.5;  // a picture that is worse says nothing of the cause
  TrialBudget budget(200, std::chrono::seconds(10));
  const auto is_settled = [&] { return !sentence.empty() && (least <= 0.3 || seen.is_endless()); };
  std::vector<Knob> suspects = suspects_in(effect, looker.values(), seen);
  const std::vector<std::string_view> in_loop = words_in(seen.endless_loop.text);  // each trial of such a loop is slow
  std::stable_partition(suspects.begin(), suspects.end(),
                        [&](const Knob& each) { return std::ranges::count(in_loop, each.name) > 0; });
  for (const Knob& knob : suspects) {
    if (knob.section == "scene" && !sentence.empty()) break;  // another scene can make up for most wrong values
    for (size_t i = 0; i < knob.choices.size() && !is_settled() && budget.take(); ++i) {
      looker.then_undo([&] {
        try {
          looker.set(knob.section, knob.name, knob.choices[i]);
          const Look look = looker.look(
              [&](const Look& so_far) { return doubt_in(so_far, effect).empty() && is_quick_to_draw(so_far, effect); });
          const double fault = geometry_fault(look, effect) + shading_fault(look, effect);
          if (!look.is_drawn || !doubt_in(look, effect).empty() || fault > least - 0.3) return;
          least = fault;
          const Json& value = knob.choices[i];
          sentence = fmt::format(" The likely cause is '{}': with {} it draws {}.", knob.name,
                                 value.is_number() ? fmt::format("{:g}", value.get<double>()) : dump_json(value),
                                 describe(look, effect));
        } catch (const InputError&) {
          return;  // the choice does not fit the type
        }
      });
    }
  }
  return sentence;
}

// Where nothing shows until one parameter is changed, what shows then may want another.
std::string likely_pair(Looker& looker, const Look& seen) {
  const Effect& effect = looker.effect();
  std::vector<Knob> knobs = suspects_in(effect, looker.values(), seen);
  std::erase_if(knobs, [](const Knob& each) { return each.section != "parameters"; });
  TrialBudget budget(400, std::chrono::seconds(10));
  const auto fault_of = [&](const Look& look) {
    return geometry_fault(look, effect) + (look.is_drawn ? shading_fault(look, effect) : 5) +
           (doubt_in(look, effect).empty() ? 0 : 1);
  };
  Look best = seen;
  std::string settings;
  looker.then_undo([&] {
    for (int turn = 0; turn < 2 && !doubt_in(best, effect).empty(); ++turn) {
      std::pair<std::string, Json> change;
      for (const Knob& knob : knobs) {
        for (size_t i = 0; i < knob.choices.size() && budget.take(); ++i) {
          looker.then_undo([&] {
            looker.set(knob.section, knob.name, knob.choices[i]);
            if (const Look look = quick_look(looker); fault_of(look) < fault_of(best) - 0.3)
              std::tie(best, change) = std::pair(look, std::pair(knob.name, knob.choices[i]));
          });
        }
      }
      if (change.first.empty()) return;
      looker.set("parameters", change.first, change.second);
      settings += fmt::format(" --set {}={:g}", change.first, change.second.get<double>());
    }
  });
  if (settings.empty() || (seen.primitives > 0 && !doubt_in(best, effect).empty())) return "";
  return fmt::format(" With{} it draws {}.", settings, describe(best, effect));
}

}  // namespace

std::string explain_doubt(Looker& looker, const Look& look) {
  const Effect& effect = looker.effect();
  std::string text = doubt_in(look, effect);
  if (text.empty() || (effect.picture_checked && look.primitives > 0 && !look.is_endless())) return "";
  text += ".";
  if (text[0] >= 'a') text[0] = static_cast<char>(text[0] - 'a' + 'A');
  std::string cause = likely_cause(looker, look);
  if (cause.empty() && !look.is_endless()) cause = likely_pair(looker, look);
  const std::vector<std::string> macros =
      effect.original ? effect.original->undefined_macros : std::vector<std::string>();
  if (!cause.empty()) return text + cause;
  if (look.is_endless())
    return fmt::format("{} No value that was tried ends it; its test is `{}`.", text,
                       compiler::watched_test(look.endless_loop.text));
  const std::string macro =
      fmt::format("a macro that the code tests and nothing defines: {}.", fmt::join(macros, ", "));
  if (effect.original && !effect.original->can_emit && !macros.empty()) return text + " The likely cause is " + macro;
  text += " No change of one value mends it: check effect.json" + (macros.empty() ? "." : ", and look for " + macro);
  return look.primitives == 0 ? text : text + R"( If it is meant so, add "picture_checked": true.)";
}

std::string doubt_at_full_size(Device& device, const Model& model, const Assets& assets, const Look& narrow,
                               bool fill_counts) {
  const Effect& effect = *model.effect;
  const bool reads_its_number = (effect.original && effect.original->reads_primitive_id) ||
                                std::ranges::count(effect.attributes, "gl_VertexID", &Field::variable) > 0;
  // The copies of a repeated mesh lie on top of each other on purpose.
  const bool may_pile_up = fill_counts && effect.output == Topology::Triangles && assets.repeats == 1;
  if (model.input_primitives < 2 * narrow.inputs || !(reads_its_number || may_pile_up)) return "";
  const Look wide = Looker(device, model, assets, readable_size, true).look_at_geometry();
  if (wide.is_endless()) throw DriverError("{}, so it was not timed", doubt_in(wide, effect));
  std::string loss = loss_in(wide, effect);
  // An animation that counts primitives may be half way through a small input, and have hardly begun a large one.
  if (loss.empty() && 10 * wide.primitives * narrow.inputs < narrow.primitives * wide.inputs)
    loss = fmt::format("only {} {} are emitted", with_commas(wide.primitives), topology_name(effect.output));
  if (reads_its_number && !loss.empty() && loss_in(narrow, effect).empty())
    return fmt::format(
        "With {} {}, {}, though with {} all is well. The likely cause is a value that scales or limits gl_VertexID or "
        "gl_PrimitiveIDIn: make it suit the size, or --set a smaller one.",
        with_commas(wide.inputs), topology_name(effect.input), loss, with_commas(narrow.inputs));
  if (!may_pile_up || wide.inputs < 2 * narrow.inputs || narrow.fill <= 0) return "";
  // The area of a finer mesh stays the same, and that of shapes of a fixed size grows with their number.
  const auto times = [](uint64_t more, uint64_t fewer) {
    return static_cast<double>(more) / static_cast<double>(fewer);
  };
  const double power = std::log(wide.fill / narrow.fill) / std::log(times(wide.inputs, narrow.inputs));
  const double overdraw = wide.fill * std::pow(times(model.input_primitives, wide.inputs), std::clamp(power, 0.0, 1.0));
  if (overdraw < 100 || power < 0.25) return "";
  return fmt::format(
      "At this size the picture is covered about {} times over, so the time is mostly that of fill. Make the shapes "
      "smaller, or use --geometry-only.",
      with_commas(static_cast<uint64_t>(overdraw)));
}

void require_ending_loops(Device& device, const Model& model, const Assets& assets) {
  if (!model.effect->original || model.effect->original->watched.shaders.empty()) return;
  Looker looker(device, model, assets, readable_size);
  const Look look = quick_look(looker);
  if (look.is_endless()) throw InputError("{}", explain_doubt(looker, look));
}

}  // namespace gsb
