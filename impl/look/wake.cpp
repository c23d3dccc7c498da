// An effect rests in one of two ways. It may show nothing of itself: it emits nothing, or only the input's surface.
// Then any value may be the switch, and they are tried alone and then together. Or it shows, but the time or a texture
// holds it at an extreme: the first frame of something that grows, a mask that leaves nothing out, fur without hairs.
// Then only that one is changed. Any other effect is left as it is.
#include "impl/look/wake.hpp"

#include <algorithm>
#include <cmath>

#include "impl/base/random.hpp"
#include "impl/look/judge.hpp"
#include "impl/look/rest.hpp"
#include "impl/scene/scene.hpp"

namespace gsb {
namespace {

// A knob's choices are here the other values to try. Of changes that serve equally, the least reluctant is taken.
constexpr double texture_reluctance = 0.3;
constexpr double switch_reluctance = 0.6;  // a parameter at 0, or at an end of its range
constexpr double other_reluctance = 1.5;
constexpr double later_choice_cost = 0.03;

Knob time_knob() { return {"parameters", "time", time_choices()}; }

Knob texture_knob(const StandIn& texture) {
  return {.section = "uniforms", .name = texture.name, .choices = texture_choices(), .reluctance = texture_reluctance};
}

Knob property_knob(const Parameter& property) {
  constexpr double widest_slider = 1e5;  // a wider range is only a bound
  const double range = property.max - property.min;
  std::vector<double> values{0.5, 0.1, 1, 2, 0.02, 10, -0.5};
  if (range < widest_slider) {
    values = {0.5, 0.25, 0.75, 0.1, 0.9, 0.02};
    for (double& share : values) share = property.min + share * range;
  }
  const bool is_switch = property.initial == 0 || property.initial == property.min || property.initial == property.max;
  Knob knob{.section = "parameters", .name = property.name};
  knob.reluctance = is_switch ? switch_reluctance : other_reluctance;
  for (const double value : values) {
    const Json choice =
        property.type == ParameterType::Float ? Json::parse(fmt::format("{:.3g}", value)) : Json(std::llround(value));
    const bool fits = choice >= property.min && choice <= property.max && choice != property.initial;
    if (fits && std::ranges::count(knob.choices, choice) == 0) knob.choices.push_back(choice);
  }
  return knob;
}

// Those of `tune`'s knobs that may shape the geometry and were no sure guess, each without the value that it has.
std::vector<Knob> open_guesses(const std::vector<Knob>& knobs, const std::vector<Json>& values,
                               const std::vector<StandIn>& textures) {
  constexpr double reluctance_of_a_sure_guess = 0.4;
  std::vector<Knob> open;
  for (size_t i = 0; i < knobs.size(); ++i) {
    Knob knob = knobs[i];
    if (!knob.shapes || knob.reluctance >= reluctance_of_a_sure_guess || knob.section == "scene" ||
        knob.section == "inputs" || std::ranges::count(textures, knob.name, &StandIn::name) > 0)
      continue;
    const bool is_off = values[i].is_boolean() ? !values[i].get<bool>() : values[i] == 0;
    knob.reluctance = is_off ? switch_reluctance : other_reluctance;
    std::erase(knob.choices, values[i]);
    open.push_back(knob);
  }
  return open;
}

class Waker {
 public:
  /// Without `draws`, it goes by the geometry alone, since the camera may not have been placed.
  Waker(Looker& looker, bool draws, std::vector<Adjustment>& changes)
      : looker_(looker), input_(looker.input_mesh()), draws_(draws), changes_(changes), present_(attempt({}, draws)) {}

  void run(bool time_is_open, const std::vector<StandIn>& textures, std::vector<Knob> switches) {
    if (!present_.is_sound) return;
    std::vector<Knob> stand_ins;
    if (time_is_open && geometry_reads(looker_.effect(), "time", looker_.programs())) stand_ins.push_back(time_knob());
    for (const StandIn& each : textures) {
      if (each.is_for_geometry || is_invisible(present_)) stand_ins.push_back(texture_knob(each));
    }
    switches.insert(switches.begin(), stand_ins.begin(), stand_ins.end());
    std::erase_if(switches, [](const Knob& each) { return each.choices.empty(); });
    if (shows_nothing(present_)) switch_on(switches);
    for (const Knob& each : stand_ins) {
      if (!shows_nothing(present_) && !has_changed(each.name)) leave_extreme(each);
    }
  }

  /// Gives noise to a texture that cuts hairs out of layers. With `may_blend`, it turns blending on if that takes it.
  void cut_layers(std::vector<StandIn> textures, bool may_blend) {
    if (!present_.is_sound) return;
    std::ranges::stable_sort(textures, {}, &StandIn::is_picture);  // those last, since they are more often the colour
    const size_t changes = changes_.size();
    for (const StandIn& each : textures) try_noise(each, {});
    if (!may_blend || changes_.size() > changes || looker_.effect().state.blend.is_on()) return;
    const Knob blend{"state", "blend", std::vector<Json>(1, "straight")};
    for (const StandIn& each : textures) try_noise(each, {{&blend, 0}});
  }

  /// An effect that was woken may still be too faint to see, or out of view, for the values that were guessed at rest.
  void strengthen(const std::vector<Knob>& guesses) {
    constexpr double least_gain = 0.3;
    constexpr double most_lost_from_view = 0.1;
    constexpr int most_changes = 3;
    for (int change = 0; change < most_changes && shows_effect(present_) && fault_of(present_) > least_gain; ++change) {
      std::vector<Trial> better;
      for (const Knob& knob : guesses) {
        for (size_t choice = 0; choice < knob.choices.size(); ++choice) {
          Trial trial = attempt({{&knob, choice}}, false);
          if (shows_effect(trial) && trial.look.primitives == present_.look.primitives &&
              trial.emitted.departure.has_value() == present_.emitted.departure.has_value() &&
              trial.look.vertices_in_view > present_.look.vertices_in_view - most_lost_from_view &&
              fault_of(trial) < fault_of(present_) - least_gain)
            better.push_back(figures_of(std::move(trial)));
        }
      }
      if (better.empty()) return;
      take(best_of(better, present_.look.primitives), "the effect can hardly be seen");
    }
  }

 private:
  using Setting = std::vector<std::pair<const Knob*, size_t>>;  // each with the number of its choice

  struct Trial {
    Setting setting;
    bool is_sound = false;  // it was drawn, and its loops end
    Look look{};
    Emitted emitted{};
  };

  void apply(const Setting& setting) {
    for (const auto& [knob, choice] : setting) looker_.set(knob->section, knob->name, knob->choices[choice]);
  }

  Trial attempt(const Setting& setting, bool draws) {
    Trial trial{setting};
    if (!budget_.take()) return trial;
    looker_.then_undo([&] {
      try {
        apply(setting);
        trial.look = draws ? quick_look(looker_) : looker_.look_at_geometry();
        trial.emitted = emitted_in(trial.look, looker_.effect().output, input_);
        trial.is_sound = !trial.look.is_endless();
      } catch (const InputError&) {
        return;  // the choice does not fit its variable
      }
    });
    return trial;
  }

  void take(const Setting& setting, const std::string& otherwise) {
    apply(setting);
    for (const auto& each : setting) {
      const Knob& knob = *each.first;
      if (!has_changed(knob.name)) changes_.push_back({knob.section, knob.name, {}, otherwise});
      std::ranges::find(changes_, knob.name, &Adjustment::name)->value = knob.choices[each.second];
    }
    present_ = attempt({}, draws_);
  }

  [[nodiscard]] bool has_changed(const std::string& name) const {
    return std::ranges::count(changes_, name, &Adjustment::name) > 0;
  }

  static bool is_invisible(const Trial& trial) {
    const Look& look = trial.look;
    return trial.emitted.primitives > 0 && look.is_drawn && !look.fills_images && look.covered == 0 &&
           look.in_view > 0.5;
  }

  static bool shows_nothing(const Trial& trial) { return trial.emitted.is_at_rest() || is_invisible(trial); }

  static bool shows_effect(const Trial& trial) {
    return trial.is_sound && !shows_nothing(trial) && trial.look.not_finite < 0.4;
  }

  // 0 for what stays in view, and has moved far enough to be seen but not so far as to be lost.
  static double fault_of(const Trial& trial) {
    constexpr double least_departure = 0.5;
    constexpr double most_departure = 3;
    const double departure = trial.emitted.departure.value_or(least_departure);
    return 2 * (1 - trial.look.in_view) + tens_outside(departure, least_departure, most_departure);
  }

  // Where the values decide how much is emitted, about half of the most is best.
  static Setting best_of(const std::vector<Trial>& trials, uint64_t most_primitives) {
    const auto cost = [&](const Trial& trial) {
      const double share = static_cast<double>(trial.look.primitives) / static_cast<double>(most_primitives);
      double sum = fault_of(trial) + (share < 0.5 ? 2 * (0.5 - share) : 0.5 * (share - 0.5));
      for (const auto& [knob, choice] : trial.setting)
        sum += knob->reluctance + later_choice_cost * static_cast<double>(choice);
      return sum;
    };
    return std::ranges::min_element(trials, {}, cost)->setting;
  }

  // Without what is large, and of no use once the trial has been judged.
  static Trial figures_of(Trial trial) {
    trial.look.positions = std::vector<glm::vec4>();
    trial.look.layers.clear();
    trial.look.picture = {};
    return trial;
  }

  void switch_on(const std::vector<Knob>& knobs) {
    const bool draws = is_invisible(present_);
    std::vector<Trial> showing;
    uint64_t most_primitives = present_.look.primitives;
    const auto consider = [&](const Setting& setting) {
      Trial trial = attempt(setting, draws);
      if (trial.is_sound) most_primitives = std::max(most_primitives, trial.look.primitives);
      if (shows_effect(trial)) showing.push_back(figures_of(std::move(trial)));
    };
    const auto vary = [&](Setting setting, size_t place) {
      for (size_t choice = 0; choice < setting[place].first->choices.size(); ++choice) {
        setting[place].second = choice;
        consider(setting);
      }
    };
    for (const bool is_likely : {true, false}) {
      if (!showing.empty()) break;
      for (const Knob& knob : knobs) {
        if ((knob.reluctance < other_reluctance) == is_likely) vary({{&knob, 0}}, 0);
      }
    }
    if (showing.empty()) {
      const Setting together = needed_together(knobs, draws);
      for (size_t place = 0; place < together.size(); ++place)
        vary(showing.empty() ? together : best_of(showing, most_primitives), place);
    }
    if (showing.empty()) return;
    const char* emits = present_.emitted.is_input_mesh() ? "only the plain mesh is emitted" : "nothing is emitted";
    take(best_of(showing, most_primitives), draws ? "nothing shows" : emits);
  }

  // Turns many knobs at once until the effect shows, and then puts back each that it can do without. It turns all the
  // likely ones in step, then most of those at random, and then the others too.
  Setting needed_together(const std::vector<Knob>& knobs, bool draws) {
    constexpr size_t rounds_in_step = 4;
    constexpr size_t likely_rounds = 20;
    constexpr size_t rounds = 80;
    Random random(1);
    for (size_t round = 0; round < rounds; ++round) {
      const bool is_in_step = round < rounds_in_step;
      const double chance_of_likely = is_in_step ? 1 : 0.8;
      const double chance_of_other = round < likely_rounds ? 0 : 0.5;
      Setting setting;
      for (const Knob& knob : knobs) {
        const auto any = static_cast<size_t>(random.unit() * static_cast<double>(knob.choices.size()));
        if (random.unit() < (knob.reluctance < other_reluctance ? chance_of_likely : chance_of_other))
          setting.emplace_back(&knob, is_in_step ? round % knob.choices.size() : any);
      }
      if (setting.size() < 2 || !shows_effect(attempt(setting, draws))) continue;
      for (size_t place = setting.size(); place-- > 0;) {
        Setting fewer = setting;
        fewer.erase(fewer.begin() + static_cast<ptrdiff_t>(place));
        if (shows_effect(attempt(fewer, draws))) setting = fewer;
      }
      return setting;
    }
    return {};
  }

  void leave_extreme(const Knob& knob) {
    std::vector<Trial> trials;
    for (size_t choice = 0; choice < knob.choices.size(); ++choice) {
      if (Trial trial = attempt({{&knob, choice}}, false); trial.is_sound)
        trials.push_back(figures_of(std::move(trial)));
    }
    const uint64_t corners = present_.emitted.corners;
    const uint64_t primitives = present_.look.primitives;
    const auto over = [](uint64_t a, uint64_t b) { return static_cast<double>(a) / static_cast<double>(b); };
    double least_corners = 1;  // these are over what is emitted now
    double most_primitives = 1;
    for (const Trial& each : trials) {
      if (each.emitted.corners > 0) least_corners = std::min(least_corners, over(each.emitted.corners, corners));
      most_primitives = std::max(most_primitives, over(each.look.primitives, primitives));
    }
    // Where input primitives already differ in what they emit, something is under way, unless that has hardly begun.
    const bool all_emit_alike = primitives % present_.look.inputs == 0;
    const double much_more = all_emit_alike ? 1.4 : 4;
    constexpr double slack = 0.1;
    const auto grows = [&](const Trial& trial) {
      return least_corners > 1 - slack && over(trial.emitted.corners, corners) > much_more;
    };
    const auto thins_out = [&](const Trial& trial) {
      const double share = over(trial.look.primitives, primitives);
      return all_emit_alike && most_primitives < 1 + slack && share > slack && share < 1 - slack &&
             trial.look.primitives % trial.look.inputs != 0;
    };
    std::erase_if(trials, [&](const Trial& each) { return !shows_effect(each) || !(grows(each) || thins_out(each)); });
    if (trials.empty()) return;
    take(best_of(trials, static_cast<uint64_t>(most_primitives * static_cast<double>(primitives))),
         std::ranges::any_of(trials, grows) ? "the least is emitted" : "everything is emitted");
  }

  void try_noise(const StandIn& texture, const Setting& with_state) {
    const Effect& effect = looker_.effect();
    const auto may_be_the_hairs = [](const auto& each) {
      return each.second.noise_cells > 0 || each.second.kind == Feed::File || each.second.kind == Feed::Texture;
    };
    if (!is_layered(present_.look, effect, texture) || has_changed(texture.name) ||
        (texture.is_picture && std::ranges::any_of(effect.uniforms, may_be_the_hairs)))
      return;
    const Knob knob = texture_knob(texture);
    Setting with_noise = with_state;
    with_noise.emplace_back(&knob, 0);
    const Trial before = with_state.empty() ? present_ : attempt(with_state, true);
    const Trial after = attempt(with_noise, true);
    // A texture that moves the layers was judged by its geometry.
    if (shows_effect(after) && have_same_positions(after.look, before.look) &&
        differ_in_opacity(after.look, before.look, effect.state.blend.is_on() || !with_state.empty()))
      take(with_noise, "each layer is solid or missing");
  }

  Looker& looker_;
  Mesh input_;
  bool draws_;
  std::vector<Adjustment>& changes_;
  TrialBudget budget_{600, std::chrono::seconds(10)};
  Trial present_;
};

}  // namespace

std::string Adjustment::sentence() const {
  return fmt::format("Chose {} = {}, since otherwise {}.", name, dump_json(value), otherwise);
}

Woken wake_unasked(Device& device, const Model& model, const Assets& assets, bool time_is_asked) {
  const Effect& effect = *model.effect;
  const std::vector<StandIn> textures = stand_ins_of(effect, assets.texture != nullptr, device.programs);
  const bool is_animated = geometry_reads(effect, "time", device.programs);
  const auto may_matter = [&](const StandIn& each) {
    return each.is_for_geometry || effect.input == Topology::Triangles;
  };
  if (!is_animated && std::ranges::none_of(textures, may_matter)) return {};
  Looker looker(device, model, assets, readable_size);
  std::vector<StandIn> open = textures;
  std::erase_if(open, [&](const StandIn& each) { return !each.is_unsaid || effect.port; });  // a port would not get it
  const bool time_is_open = is_animated && !time_is_asked;
  Woken woken;
  if (time_is_open || !open.empty()) {
    Waker waker(looker, true, woken.changes);
    waker.run(time_is_open, open, {});
    waker.cut_layers(open, false);
  }
  woken.dependence = find_dependence(looker, textures);
  return woken;
}

Woken tune_awake(Looker& looker, const std::vector<Parameter>& parameters, const std::vector<Knob>& knobs,
                 std::vector<Json>& choices) {
  const Effect& effect = looker.effect();
  if (!effect.original) {
    choices = tune(looker, knobs);
    return {};
  }
  const auto is_tuned = [&](const std::string& name) { return std::ranges::count(knobs, name, &Knob::name) > 0; };
  std::vector<Knob> switches;
  for (const Parameter& each : parameters) {
    if (each.role == ParameterRole::Uniform && each.name != "time" && !is_tuned(each.name) &&
        geometry_reads(effect, each.name, looker.programs()))
      switches.push_back(property_knob(each));
  }
  std::vector<StandIn> textures = stand_ins_of(effect, false, looker.programs());
  std::erase_if(textures, [&](const StandIn& each) { return is_tuned(each.name); });
  // First what `tune` leaves alone, so that it places the camera for the effect and not for its absence.
  Woken woken;
  Waker(looker, false, woken.changes).run(true, textures, switches);
  choices = tune(looker, knobs);

  textures = stand_ins_of(effect, false, looker.programs());
  std::vector<Knob> guesses = open_guesses(knobs, choices, textures);
  switches.insert(switches.end(), guesses.begin(), guesses.end());
  Waker waker(looker, true, woken.changes);
  waker.run(true, textures, switches);
  if (std::ranges::count(woken.changes, "time", &Adjustment::name) > 0) guesses.push_back(time_knob());
  const bool has_moved = !woken.changes.empty();
  waker.cut_layers(textures, !effect.has_material);
  if (has_moved) {
    waker.strengthen(guesses);
    for (size_t i = 0; i < knobs.size(); ++i) {
      if (knobs[i].section != "scene") continue;
      Knob scene = knobs[i];
      scene.choices.assign(1, choices[i]);  // to which `tune` adds one that frames what is emitted now
      choices[i] = tune(looker, {scene})[0];
    }
  }
  woken.dependence = find_dependence(looker, textures);
  return woken;
}

}  // namespace gsb
