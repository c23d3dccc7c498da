#include "impl/compiler/passes/strips.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace gsb::compiler {
namespace {

using Events = std::vector<Event>;

// The events from `at` on whose guards have `test` at `depth`.
Events take_run(const Events& events, size_t& at, size_t depth, Id test) {
  Events run;
  while (at < events.size() && events[at].guard.size() > depth && events[at].guard[depth] == test)
    run.push_back(events[at++]);
  return run;
}

// All the guards agree up to `depth`.
Events merge_below(Graph& graph, const Events& events, size_t depth) {
  Events merged;
  for (size_t at = 0; at < events.size();) {
    if (events[at].guard.size() <= depth) {
      merged.push_back(events[at++]);
      continue;
    }
    const Id test = events[at].guard[depth];
    const Events yes = merge_below(graph, take_run(events, at, depth, test), depth + 1);
    const Events no = merge_below(graph, take_run(events, at, depth, graph.negate(test)), depth + 1);
    size_t alike = 0;
    for (; alike < std::min(yes.size(), no.size()); ++alike) {
      const Event& a = yes[alike];
      const Event& b = no[alike];
      if (a.outputs.size() != b.outputs.size() || a.guard.size() != depth + 1 || b.guard.size() != depth + 1) break;
    }
    // Two ways that both go on differently are better kept apart.
    const auto goes_on = [&](const Events& way) {
      return std::any_of(way.begin() + static_cast<ptrdiff_t>(alike), way.end(),
                         [](const Event& each) { return !each.outputs.empty(); });
    };
    if (goes_on(yes) && goes_on(no)) alike = 0;
    for (size_t i = 0; i < alike; ++i) {
      Event& both = merged.emplace_back(yes[i]);
      both.guard.pop_back();
      for (size_t k = 0; k < both.outputs.size(); ++k)
        both.outputs[k] = graph.select(test, yes[i].outputs[k], no[i].outputs[k]);
    }
    for (const Events* way : goes_on(no) ? std::array{&no, &yes} : std::array{&yes, &no})
      merged.insert(merged.end(), way->begin() + static_cast<ptrdiff_t>(alike), way->end());
  }
  return merged;
}

class Settler {
 public:
  Numbers settled(const Node& node) {
    double scale = 0;
    double error = 0;
    for (size_t i = 0; i < node.value.size(); ++i) {
      scale = std::max(scale, std::abs(node.value[i]));
      error = std::max(error, std::abs(node.value[i] - node.shaken[i]));
    }
    const double tolerance = std::clamp(2 * error, 0x1p-20 * scale, 0x1p-18 * std::max(scale, 1.0));
    Numbers numbers = node.value;
    for (double& number : numbers) {
      const auto near = seen_.lower_bound(number - tolerance);
      number = near != seen_.end() && *near <= number + tolerance ? *near : *seen_.insert(number).first;
    }
    return numbers;
  }

 private:
  std::set<double> seen_{-1, 0, 1};
};

}  // namespace

std::vector<Event> merge_branches(Graph& graph, const std::vector<Event>& events) {
  return merge_below(graph, events, 0);
}

std::vector<Event> settle_constants(Graph& graph, std::vector<Event> events) {
  Settler settler;
  const auto with_constants = [&](bool rounded) {
    return Rewriter(graph, [&, rounded](Id id) -> std::optional<Id> {
      const Node& node = graph[id];
      if (!node.known() || node.op == Op::Constant) return std::nullopt;
      return graph.constant(node.type, rounded ? settler.settled(node) : node.value);
    });
  };
  Rewriter exact = with_constants(false);
  Rewriter rounded = with_constants(true);
  for (Event& event : events) event = {exact(event.guard), exact(event.outputs), rounded(event.outputs)};
  return events;
}

std::vector<GuardedStrip> find_strips(const std::vector<Event>& events, Topology output) {
  const size_t width = vertices_in(output);
  std::vector<GuardedStrip> strips;
  std::vector<Guard> open;  // of the strips that may not have been ended
  std::vector<Guard> ends;  // since the last vertex
  for (const Event& event : events) {
    if (event.outputs.empty()) {
      std::erase_if(open, [&](const Guard& begun) { return extends(begun, event.guard); });
      ends.push_back(event.guard);
      continue;
    }
    if (open.empty() || width == 1 ||
        std::ranges::any_of(ends, [&](const Guard& end) { return extends(event.guard, end); })) {
      strips.emplace_back();
      open.push_back(event.guard);
    } else if (!ends.empty() || !extends(event.guard, strips.back().back().guard)) {
      throw NotProven("its input decides which vertices form a strip");
    }
    strips.back().push_back(event);
    ends.clear();
  }
  std::erase_if(strips, [&](const GuardedStrip& strip) { return strip.size() < width; });
  for (GuardedStrip& strip : strips) {
    for (size_t i = 0; i + 1 < width; ++i) strip[i].guard = strip[width - 1].guard;
  }
  return strips;
}

}  // namespace gsb::compiler
