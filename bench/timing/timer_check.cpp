#include "bench/timing/timer_check.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "bench/stats/interval.hpp"

namespace gsb {
namespace {

constexpr double timer_tolerance = 0.05;

Span time_probe(const Timer& timer, const TimerProbe& probe, uint32_t frames) {
  probe.prepare();
  return timer.time([&] { probe.run(frames); });
}

double measure_latency(Clock& clock, const TimerProbe& least) {
  const Timer stamps{&clock, clock.timestamp_bits() > 0 ? TimerMethod::Timestamp : TimerMethod::Wall};
  Samples samples;
  for (int i = 0; i < 15; ++i) samples.push_back(time_probe(stamps, least, 1).wall_ms);
  return median(samples);
}

// The first side to get three of five trials decides, so that one hiccup of the machine does not.
TimerEvidence test_method(const Timer& timer, const TimerProbe& probe, uint32_t frames) {
  std::vector<Span> agreeing;
  std::vector<Span> differing;
  while (agreeing.size() < 3 && differing.size() < 3) {
    const Span span = time_probe(timer, probe, frames);
    (std::abs(span.ms - span.wall_ms) <= timer_tolerance * span.wall_ms ? agreeing : differing).push_back(span);
  }
  std::vector<Span>& majority = agreeing.size() == 3 ? agreeing : differing;
  std::ranges::sort(majority, {}, [](const Span& span) { return span.ms / span.wall_ms; });
  return {timer.method, probe.name, majority[1].ms, majority[1].wall_ms, agreeing.size() == 3};
}

std::vector<TimerMethod> methods_for(const std::string& requested) {
  using enum TimerMethod;
  if (requested == "wall") return {};
  if (requested == "elapsed") return {Elapsed};
  if (requested == "timestamp") return {Timestamp, TimestampFenced};
  return {Elapsed, Timestamp, TimestampFenced};
}

}  // namespace

TimerChoice choose_timer(Clock& clock, const TimerProbes& all, const std::string& requested, bool thorough) {
  const std::vector<TimerProbe>& probes = all.heavy;
  const double latency_ms = all.least ? measure_latency(clock, *all.least) : 0;
  TimerChoice choice{{&clock, TimerMethod::Wall, latency_ms}, requested, true, {}};
  const Timer wall = choice.timer;
  const std::vector<TimerMethod> methods = methods_for(requested);
  if (methods.empty() || probes.empty()) return choice;

  // Long enough that the latency, which only the wall clock sees, is at most 2% of the span.
  const double target_ms = std::clamp(50 * wall.latency_ms, 12.0, 300.0);
  std::vector<uint32_t> frames;
  frames.reserve(probes.size());
  for (const TimerProbe& probe : probes) {
    time_probe(wall, probe, 2);  // a driver may compile anew for a batch, and that must not pass for the work
    frames.push_back(frames_to_fill(target_ms, wall.latency_ms, 1U << 18,
                                    [&](uint32_t n) { return time_probe(wall, probe, n).wall_ms; }));
  }

  for (const TimerMethod method : methods) {
    const Timer timer{&clock, method, wall.latency_ms};
    bool agrees = (method == TimerMethod::Elapsed ? clock.elapsed_bits() : clock.timestamp_bits()) > 0;
    if (!agrees) {
      choice.evidence.push_back({method, "no counter", 0, 0, false});
      continue;
    }
    for (size_t i = 0; i < probes.size() && (agrees || thorough); ++i) {
      agrees &= choice.evidence.emplace_back(test_method(timer, probes[i], frames[i])).agrees;
    }
    if (agrees && choice.timer.method == TimerMethod::Wall) choice.timer = timer;
    if (agrees && !thorough) break;
  }
  if (choice.timer.method == TimerMethod::Wall && requested != "auto") {
    choice.timer.method = methods[0];
    choice.trusted = false;
  }
  return choice;
}

Json timer_to_json(const TimerChoice& choice) {
  const auto name = [](TimerMethod method) { return timer_method_names()[static_cast<size_t>(method)]; };
  Json evidence = Json::array();
  for (const TimerEvidence& row : choice.evidence) {
    evidence.push_back({{"method", name(row.method)},
                        {"work", row.work},
                        {"query_ms", row.query_ms},
                        {"wall_ms", row.wall_ms},
                        {"agrees", row.agrees}});
  }
  return {{"method", name(choice.timer.method)}, {"requested", choice.requested},         {"trusted", choice.trusted},
          {"tolerance", timer_tolerance},        {"latency_ms", choice.timer.latency_ms}, {"evidence", evidence}};
}

Timer timer_from_json(Clock& clock, const Json& json) {
  const auto& names = timer_method_names();
  const auto position = std::find(names.begin(), names.end() - 1, json.at("method").get<std::string>()) - names.begin();
  return {&clock, static_cast<TimerMethod>(position), json.value("latency_ms", 0.0)};
}

}  // namespace gsb
