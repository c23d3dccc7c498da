#include "impl/compiler/passes/emissions.hpp"

#include <algorithm>
#include <bit>

#include "impl/compiler/passes/strips.hpp"

namespace gsb::compiler {
namespace {

// As if every call were made, and only the strips were ended that always are.
uint32_t most_primitives(const std::vector<Event>& events, uint32_t width) {
  std::map<uint32_t, uint32_t> made;  // by invocation
  uint32_t most = 0;
  std::vector<const Event*> run;
  for (const Event& event : events) {
    if (event.outputs.empty()) {
      std::erase_if(run, [&](const Event* each) { return extends(each->guard, event.guard); });
      continue;
    }
    run.push_back(&event);
    if (run.size() >= width) most = std::max(most, ++made[event.invocation]);
  }
  return most;
}

Emissions fixed_emissions(const Graph& graph, const std::vector<Event>& events) {
  Emissions found;
  std::map<uint32_t, uint32_t> made;  // by invocation
  for (const Event& event : events)
    found.stride = std::max(found.stride, made[event.invocation] += event.outputs.empty() ? 0U : 1U);
  made.clear();
  std::map<std::pair<Guard, Outputs>, uint32_t> corners;
  const Event* last = nullptr;  // that emitted
  bool is_open = false;
  bool reads_one = true;
  for (const Event& event : events) {
    if (event.outputs.empty()) {
      if (is_open && !extends(last->guard, event.guard)) return {};
      is_open = false;
      continue;
    }
    // Under any other guard, what came before would decide the call's number.
    if (last != nullptr && last->invocation == event.invocation &&
        (is_open ? event.guard != last->guard : !extends(event.guard, last->guard)))
      return {};
    if (!is_open) found.strips.emplace_back();
    if (last == nullptr || event.guard != last->guard) found.runs.push_back(0);
    ++found.runs.back();
    const auto [corner, is_new] =
        corners.try_emplace({event.guard, event.outputs}, static_cast<uint32_t>(corners.size()));
    found.strips.back().push_back(corner->second);
    const uint32_t call = event.invocation * found.stride + made[event.invocation]++;
    std::tie(last, is_open) = std::pair(&event, true);
    if (!is_new) continue;
    uint32_t needs = 0;
    for (const Ids* ids : {&event.guard, &event.outputs}) {
      for (const Id id : *ids) needs |= graph[id].needs & AnyVertex;
    }
    reads_one &= std::popcount(needs) <= 1;
    found.calls.push_back(call);
    found.reads.push_back(needs == 0 ? 0 : static_cast<uint32_t>(std::countr_zero(needs)));
  }
  if (!reads_one) found.reads.clear();
  return found;
}

}  // namespace

Emissions find_emissions(Graph& graph, const Trace& trace, Topology output) {
  const std::vector<Event> events = merge_branches(graph, trace.events);
  Emissions found = fixed_emissions(graph, events);
  found.most_primitives = most_primitives(events, vertices_in(output));
  return found;
}

}  // namespace gsb::compiler
