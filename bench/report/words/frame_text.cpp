#include "bench/report/words/frame_text.hpp"

#include <fmt/format.h>

#include <cmath>

#include "bench/report/words/format.hpp"

namespace gsb {
namespace {

std::string group_sentence(const char* title, const std::vector<const Decision*>& draws) {
  std::vector<std::string> names;
  names.reserve(draws.size());
  for (const Decision* each : draws) names.push_back(each->basis->effect);
  return draws.empty() ? "" : fmt::format(" {}: {}.", title, listed(names));
}

// Where the target has no geometry shader, a port may cost time.
std::string change_text(double saved_ms) {
  return fmt::format("{} {} ms", saved_ms < 0 ? "costs" : "saves", milliseconds_text(std::abs(saved_ms)));
}

std::string signed_ms(double ms) { return (ms < 0 ? "-" : "") + milliseconds_text(std::abs(ms)); }

}  // namespace

std::string text_of(const FrameSaving& frame, const RunFacts& run) {
  const size_t draws = frame.worth_porting.size() + frame.staying.size() + frame.too_small.size() + frame.open.size();
  std::string text = fmt::format("These {} draws of {} take {} ms with their geometry shaders{}.", draws, frame.capture,
                                 milliseconds_text(frame.gs_ms), frame.geometry_only ? ", fill left out" : "");
  std::vector<std::string> ports;
  for (const auto& [decision, saved] : frame.worth_porting) {
    const std::string how =
        decision->deletes ? "without its geometry shader" : "to " + decision->gain->advised->technique;
    ports.push_back(fmt::format("{} ({}, which {})", decision->basis->effect, how, change_text(saved.value)));
  }
  if (ports.empty()) text += frame.open.empty() ? " None is worth porting." : " None is known to be worth porting.";
  if (!ports.empty()) {
    text += fmt::format(" {}: {}. For the frame, that {} (95%: a saving of {} to {}), or {:.0f}% of their time.",
                        run.lacks_gs() ? "To port" : "Worth porting", listed(ports), change_text(frame.saved_ms.value),
                        signed_ms(frame.saved_ms.low), signed_ms(frame.saved_ms.high),
                        100 * std::abs(frame.saved_ms.value) / frame.gs_ms);
    text += group_sentence("Not worth it", frame.staying);
  }
  text += group_sentence("Too small to matter", frame.too_small) +
          group_sentence("Not settled, and not counted", frame.open);
  text += " Each draw was timed alone; in a frame, a GPU may hide some of that time behind other work.";
  return text + (run.software ? " This was a software renderer: it says nothing about a GPU." : "");
}

}  // namespace gsb
