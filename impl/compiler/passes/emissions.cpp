#include "impl/compiler/passes/emissions.hpp"

#include <algorithm>
#include <bit>

#include "impl/compiler/passes/copies.hpp"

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

int32_t input_of(const Graph& graph, const Ids& values) {
  uint32_t needs = 0;
  for (const Id id : values) needs |= graph[id].needs & AnyVertex;
  return std::popcount(needs) > 1 ? Emissions::several_inputs : (needs == 0 ? 0 : std::countr_zero(needs));
}

Emissions fixed_emissions(Graph& graph, const std::vector<Event>& events) {
  Emissions found{.are_fixed = true};
  std::map<uint32_t, uint32_t> made;  // by invocation
  for (const Event& event : events)
    found.stride = std::max(found.stride, made[event.invocation] += event.outputs.empty() ? 0U : 1U);
  made.clear();
  Numbering<Ids> corners;
  Numbering<Ids> functions;
  Rewriter on_first = on_vertex(graph, 0);
  const Event* last = nullptr;  // that emitted
  bool is_open = false;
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
    std::tie(last, is_open) = std::pair(&event, true);
    Ids values = event.guard;
    values.insert(values.end(), event.outputs.begin(), event.outputs.end());
    found.strips.back().push_back({.slot = event.invocation * found.stride + made[event.invocation]++,
                                   .corner = corners(values),
                                   .input = input_of(graph, values),
                                   .function = only_vertex(graph, values) ? 1 + functions(on_first(values)) : 0});
  }
  return found;
}

}  // namespace

Emissions find_emissions(Graph& graph, const std::vector<Event>& events, Topology output) {
  Emissions found = fixed_emissions(graph, events);
  found.most_primitives = most_primitives(events, vertices_in(output));
  return found;
}

}  // namespace gsb::compiler
