// Chooses the timer by testing each method against the wall clock, not by the driver's name.
#pragma once

#include "bench/timing/timer.hpp"
#include "impl/base/json.hpp"

namespace gsb {

/// One kind of work that a timer must see.
struct TimerProbe {
  std::string name;
  std::function<void()> prepare;  // outside the span
  std::function<void(uint32_t frames)> run;
};

struct TimerEvidence {
  TimerMethod method = TimerMethod::Wall;
  std::string work;
  double query_ms = 0;
  double wall_ms = 0;
  bool agrees = false;
};

struct TimerChoice {
  Timer timer;
  std::string requested;
  /// False when the user forced a method that failed the check.
  bool trusted = true;
  std::vector<TimerEvidence> evidence;
};

/// `requested` is auto, elapsed, timestamp or wall. Unless `thorough`, it tests no more than the choice needs.
TimerChoice choose_timer(Clock& clock, const std::vector<TimerProbe>& probes, const std::string& requested,
                         bool thorough);

/// Vertex-, GS-, compute- and fill-heavy work, sized for the current context's device.
std::vector<TimerProbe> make_timer_probes();

Json timer_to_json(const TimerChoice& choice);
Timer timer_from_json(Clock& clock, const Json& json);

}  // namespace gsb
