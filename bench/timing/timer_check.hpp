// Chooses the timer by testing each method against the wall clock, not by the driver's name.
#pragma once

#include <optional>

#include "bench/timing/timer.hpp"
#include "impl/base/json.hpp"

namespace gsb {

/// One kind of work that a timer must see.
struct TimerProbe {
  std::string name;
  std::function<void()> prepare;  // outside the span
  std::function<void(uint32_t frames)> run;
};

struct TimerProbes {
  /// Next to no work, to time the round trip. An empty span would not do: a driver may answer it without the GPU.
  std::optional<TimerProbe> least;
  std::vector<TimerProbe> heavy;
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
TimerChoice choose_timer(Clock& clock, const TimerProbes& probes, const std::string& requested, bool thorough);

/// Vertex-, GS-, compute- and fill-heavy work, sized for the current context's device.
TimerProbes make_timer_probes();

Json timer_to_json(const TimerChoice& choice);
Timer timer_from_json(Clock& clock, const Json& json);

}  // namespace gsb
