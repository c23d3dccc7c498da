#include "bench/report/conclude/frame.hpp"

#include <algorithm>

namespace gsb {
namespace {

void add_draw(const Decision& decision, FrameSaving& frame) {
  if (decision.contest) frame.gs_ms += decision.contest->gs->time_ms.value;
  frame.geometry_only |= decision.basis->geometry_only;
  if (decision.is_too_small()) return frame.too_small.push_back(&decision);
  const bool may_turn = decision.advice == Advice::Depends || decision.advice == Advice::Unbeaten;
  if (!decision.contest || !decision.gain || decision.doubted != nullptr || may_turn)
    return frame.open.push_back(&decision);
  if (decision.advice != Advice::Replace) return frame.staying.push_back(&decision);
  const Interval& ratio = decision.gain->ratio;
  const auto saved_at = [&](double speedup) { return decision.contest->gs->time_ms.value * (1 - 1 / speedup); };
  const Interval saved{saved_at(ratio.value), saved_at(ratio.low), saved_at(ratio.high), ratio.valid};
  frame.worth_porting.push_back({&decision, saved});
  frame.saved_ms.value += saved.value;
  frame.saved_ms.low += saved.low;
  frame.saved_ms.high += saved.high;
}

}  // namespace

std::vector<FrameSaving> frame_savings(const std::vector<const Decision*>& decisions) {
  std::map<Json, std::vector<const Decision*>> by_capture;
  for (const Decision* each : decisions) {
    if (each->basis->input.contains("capture")) by_capture[each->basis->input["capture"]["id"]].push_back(each);
  }
  std::vector<FrameSaving> frames;
  for (const auto& [id, draws] : by_capture) {
    if (draws.size() < 2) continue;
    FrameSaving& frame = frames.emplace_back(FrameSaving{draws[0]->basis->input["capture"]["file"]});
    for (const Decision* each : draws) add_draw(*each, frame);
    std::ranges::stable_sort(frame.worth_porting, std::greater(),
                             [](const DrawSaving& each) { return each.saved_ms.value; });
  }
  return frames;
}

}  // namespace gsb
