#include "impl/look/tune.hpp"

#include <algorithm>

#include "impl/base/random.hpp"
#include "impl/look/judge.hpp"

namespace gsb {
namespace {

using Setting = std::vector<size_t>;

constexpr double good_enough = 0.03;

class Tuner {
 public:
  Tuner(Looker& looker, const std::vector<Knob>& knobs) : looker_(looker), knobs_(knobs), applied_(knobs.size()) {}

  Setting run() {
    const Score likeliest = best_ = score(Setting(knobs_.size()), HUGE_VAL);
    descend();
    for (int round = 0; round < 3 && best_.total() > 1.5; ++round) {
      scatter();
      descend();
    }
    go_back_where_harmless();
    open_gates();
    if (best_.geometry > 4) best_ = likeliest;  // one kind of nonsense for another would only hide the cause
    apply(best_.setting);
    return best_.setting;
  }

 private:
  struct Score {
    Setting setting;
    double geometry = HUGE_VAL;
    double shading = 0;
    double cost = 0;  // of being away from the likeliest values
    uint64_t primitives = 0;
    [[nodiscard]] double fault() const { return geometry + shading; }
    [[nodiscard]] double total() const { return fault() + cost; }
  };

  void apply(const Setting& setting) {
    for (size_t i = 0; i < knobs_.size(); ++i) {
      if (applied_[i] != setting[i]) looker_.set(knobs_[i].section, knobs_[i].name, knobs_[i].choices[setting[i]]);
      applied_[i] = setting[i];
    }
  }

  // The picture costs the most, and is drawn only if the score might be below `to_beat`.
  Score score(const Setting& setting, double to_beat) {
    Score found{setting};
    for (size_t i = 0; i < knobs_.size(); ++i)
      found.cost += setting[i] == 0 ? 0 : 0.05 + knobs_[i].reluctance + 0.01 * static_cast<double>(setting[i]);
    if (found.cost >= to_beat || !budget_.take()) return found;
    const Effect& effect = looker_.effect();
    Look look;
    try {
      apply(setting);
      look = looker_.look([&](const Look& so_far) {
        return so_far.primitives > 0 && geometry_fault(so_far, effect) + found.cost < to_beat &&
               is_quick_to_draw(so_far, effect);
      });
    } catch (const InputError&) {
      return found;  // a choice does not fit its variable
    }
    found.geometry = geometry_fault(look, effect);
    found.shading = look.is_drawn ? shading_fault(look, effect) : 2;
    found.primitives = look.primitives;
    return found;
  }

  // Returns whether one change of one knob was better. Of those, it takes the best.
  bool step(bool of_shapes) {
    const Score from = best_;
    for (size_t i = 0; i < knobs_.size(); ++i) {
      const bool may_help = of_shapes ? knobs_[i].shapes && from.geometry > good_enough : from.shading > good_enough;
      for (size_t choice = 0; may_help && choice < knobs_[i].choices.size(); ++choice) {
        Setting setting = from.setting;
        if (std::exchange(setting[i], choice) != choice) take_if_below(setting, best_.total());
      }
    }
    return best_.setting != from.setting;
  }

  void take_if_below(const Setting& setting, double to_beat) {
    if (Score found = score(setting, to_beat); found.total() < to_beat) best_ = std::move(found);
  }

  void descend() {
    while (step(true) || (best_.geometry < 15 && step(false))) {
    }
  }

  // Where nothing shows until two values are right, no one change is better.
  void scatter() {
    const Setting from = best_.setting;
    const bool of_shapes = best_.geometry > best_.shading;
    for (int n = 0; n < 60 && best_.fault() > 1; ++n) {
      Setting setting = from;
      for (size_t i = 0; i < knobs_.size(); ++i) {
        const auto choice = static_cast<size_t>(random_.unit() * static_cast<double>(knobs_[i].choices.size()));
        if (random_.unit() < 0.5 - knobs_[i].reluctance / 2 && knobs_[i].shapes == of_shapes) setting[i] = choice;
      }
      if (setting != from) take_if_below(setting, best_.total());
    }
  }

  void go_back_where_harmless() {
    for (size_t i = 0; i < knobs_.size(); ++i) {
      Setting setting = best_.setting;
      if (std::exchange(setting[i], 0) != 0) take_if_below(setting, best_.total());
    }
  }

  void open_gates() {
    for (size_t i = 0; i < knobs_.size(); ++i) {
      for (size_t choice = 0; knobs_[i].only_gates && choice < knobs_[i].choices.size(); ++choice) {
        Setting setting = best_.setting;
        if (std::exchange(setting[i], choice) == choice) continue;
        const Score found = score(setting, HUGE_VAL);
        if (found.primitives > best_.primitives && found.fault() <= best_.fault() + good_enough) best_ = found;
      }
    }
  }

  Looker& looker_;
  const std::vector<Knob>& knobs_;
  Setting applied_;
  Score best_;
  TrialBudget budget_{900, std::chrono::seconds(20)};
  Random random_{1};
};

}  // namespace

std::vector<size_t> tune(Looker& looker, const std::vector<Knob>& knobs) { return Tuner(looker, knobs).run(); }

const std::vector<Json>& scene_choices() {
  static const std::vector<Json> all = Json::parse(R"([
    {}, {"radius": 1.5}, {"radius": 2.5}, {"input_scale": 4}, {"input_scale": 12}, {"input_scale": 40},
    {"input_scale": 200}, {"input_scale": 2000}, {"orthographic": true}, {"input_scale": 0.5, "radius": 1},
    {"input_scale": 0.1, "radius": 1}, {"input_scale": 0.02, "radius": 1}, {"input_scale": 10, "radius": 1},
    {"input_scale": 100, "radius": 1}, {"input_scale": 1e4, "radius": 1}, {"input_scale": 1e6, "radius": 1},
    {"radius": 10}, {"radius": 50}, {"input_scale": 0.1}, {"input_scale": 0.01},
    {"input_scale": 0.5, "input_offset": 0.5, "radius": 1}, {"input_scale": 250, "input_offset": 256, "radius": 1}])");
  return all;
}

}  // namespace gsb
