// Finds, by trying, values for which an author's shaders draw something sensible.
#pragma once

#include <chrono>
#include <nlohmann/json.hpp>

#include "impl/look/look.hpp"

namespace gsb {

/// An entry of a manifest, as Looker::set names it, whose value is in doubt.
struct Knob {
  std::string section;
  std::string name;
  std::vector<Json> choices{};  // the likeliest first, which it has now
  bool shapes = true;           // it may change the geometry, and not only its colour
  bool only_gates = false;      // more primitives are then better
  double reluctance = 0;        // how much better the picture must become for it to change
};

/// The number of trials ends a search, and the time only where a shader is very slow.
class TrialBudget {
 public:
  TrialBudget(int trials, std::chrono::seconds time) : left_(trials), end_(std::chrono::steady_clock::now() + time) {}
  bool take() { return --left_ >= 0 && std::chrono::steady_clock::now() < end_; }

 private:
  int left_;
  std::chrono::steady_clock::time_point end_;
};

/// Leaves the looker at the best values that it found, and returns each knob's.
std::vector<Json> tune(Looker& looker, std::vector<Knob> knobs);

/// Scenes for programs that expect other units, the plain one first.
const std::vector<Json>& scene_choices();

/// A scene like this one whose camera frames the ball; or nothing, if none can.
std::optional<Json> scene_around(const Ball& ball, const Staging& staging);

}  // namespace gsb
