#include "impl/compiler/passes/elements.hpp"

#include <algorithm>
#include <map>

#include "impl/base/bounds.hpp"

namespace gsb::compiler {
namespace {

/// How much an element emits if `guard` holds, and the next level's does not.
struct Level {
  Guard guard;
  uint32_t corners = 0;
  uint32_t indices = 0;
};

struct Group {
  Pattern pattern;
  std::vector<Outputs> corners;
  std::vector<Level> levels;
};

std::optional<Group> gather(std::span<const GuardedStrip> strips, Topology output, bool weld) {
  Group group;
  std::map<Outputs, uint32_t> numbers;
  uint32_t indices = 0;
  for (const GuardedStrip& strip : strips) {
    Strip& corners = group.pattern.strips.emplace_back();
    for (const Event& vertex : strip) {
      if (!group.levels.empty() && !extends(vertex.guard, group.levels.back().guard)) return std::nullopt;
      if (group.levels.empty() || vertex.guard != group.levels.back().guard) group.levels.push_back({vertex.guard});
      if (!weld) numbers.clear();
      const auto [number, is_new] =
          numbers.try_emplace(vertex.rounded.empty() ? vertex.outputs : vertex.rounded, group.pattern.corners);
      if (is_new) group.corners.push_back(vertex.outputs);
      corners.push_back(number->second);
      if (corners.size() >= vertices_in(output)) indices += vertices_in(output);
      group.levels.back().corners = group.pattern.corners = static_cast<uint32_t>(group.corners.size());
      group.levels.back().indices = indices;
    }
  }
  group.pattern.indices = strips_to_list(group.pattern.strips, output);
  return group;
}

// For the test of a counted loop: its limit, and the least limit for which it holds.
std::optional<std::pair<Id, double>> as_threshold(const Graph& graph, Id test) {
  const Node& node = graph[test];
  if (node.op != Op::Operator || (node.name != "<" && node.name != "<=")) return std::nullopt;
  const Node& counter = graph[node.args[0]];
  if (counter.op != Op::Constant || counter.type.scalar == 'f' || counter.value[0] < 0 || counter.value[0] > 1024)
    return std::nullopt;
  return std::pair(node.args[1], counter.value[0] + (node.name == "<" ? 1 : 0));
}

// Where the levels are the turns of a counted loop, the limit looks the count up.
std::optional<Id> count_by_limit(Graph& graph, const std::vector<Level>& levels) {
  const Guard& tests = levels.back().guard;
  const auto last = levels.size() > 2 ? as_threshold(graph, tests.back()) : std::nullopt;
  if (!last || last->second < 1) return std::nullopt;
  Numbers counts(static_cast<size_t>(last->second) + 1);
  Guard others;
  double least = 0;
  auto level = levels.begin();
  for (size_t i = 0; i <= tests.size(); ++i) {
    if (level->guard.size() == i)
      std::fill(counts.begin() + static_cast<ptrdiff_t>(least), counts.end(), level++->corners);
    if (i == tests.size()) break;
    const auto threshold = as_threshold(graph, tests[i]);
    if (threshold && threshold->first == last->first && threshold->second >= 1 && threshold->second <= last->second) {
      least = std::max(least, threshold->second);
    } else if (level == levels.begin()) {
      others.push_back(tests[i]);
    } else {
      return std::nullopt;
    }
  }
  const Type type = graph[last->first].type;
  const Id row =
      graph.make({Op::Call, type, "clamp", {last->first, graph.zero(type), graph.constant(type, {last->second})}});
  const Id count = graph.make({Op::Table, int_type, "", {graph.make({Op::Construct, int_type, "", {row}})}, counts});
  return graph.select(graph.all(others), count, graph.integer(0));
}

Id count_of(Graph& graph, const std::vector<Level>& levels) {
  if (const std::optional<Id> count = count_by_limit(graph, levels)) return *count;
  Id count = graph.integer(levels.back().corners);
  for (size_t i = levels.size(); i-- > 0;) {
    const Level before = i > 0 ? levels[i - 1] : Level();
    const Guard further(levels[i].guard.begin() + std::ssize(before.guard), levels[i].guard.end());
    count = graph.select(graph.all(further), count, graph.integer(before.corners));
  }
  return count;
}

std::optional<Elements> group_by(Graph& graph, std::span<const GuardedStrip> strips, Topology output,
                                 size_t per_element, bool weld) {
  std::vector<Group> groups;
  for (size_t first = 0; first < strips.size(); first += per_element) {
    std::optional<Group> group = gather(strips.subspan(first, per_element), output, weld);
    if (!group) return std::nullopt;
    groups.push_back(std::move(*group));
  }
  Elements elements;
  Pattern& pattern = elements.pattern;
  pattern =
      std::ranges::max_element(groups, {}, [](const Group& each) { return each.pattern.indices.size(); })->pattern;
  pattern.elements = static_cast<uint32_t>(groups.size());
  if (pattern.elements > bounds::elements_per_primitive || pattern.strip_vertices() > bounds::pattern_vertices)
    return std::nullopt;
  const std::vector<std::optional<uint32_t>> prefixes = prefix_lengths(pattern, output);
  for (const Group& group : groups) {
    if (!std::equal(group.pattern.indices.begin(), group.pattern.indices.end(), pattern.indices.begin()))
      return std::nullopt;
    for (const Level& level : group.levels) {
      if (prefixes.at(level.corners) != level.indices) return std::nullopt;
      pattern.emits = std::max(pattern.emits, level.corners < pattern.corners ? Emits::Prefix
                                              : level.guard.empty()           ? Emits::All
                                                                              : Emits::AllOrNone);
    }
  }
  for (Group& group : groups) {
    elements.counts.push_back(count_of(graph, group.levels));
    elements.corners.push_back(std::move(group.corners));
  }
  return elements;
}

}  // namespace

std::optional<Elements> group_strips(Graph& graph, const std::vector<GuardedStrip>& strips, Topology output,
                                     size_t per_element) {
  std::optional<Elements> welded = group_by(graph, strips, output, per_element, true);
  return welded ? welded : group_by(graph, strips, output, per_element, false);
}

std::vector<Elements> groupings(Graph& graph, const std::vector<GuardedStrip>& strips, Topology output) {
  std::vector<Elements> all;
  for (size_t per_element = strips.size(); per_element > 0; --per_element) {
    if (strips.size() % per_element != 0) continue;
    if (std::optional<Elements> elements = group_strips(graph, strips, output, per_element))
      all.push_back(std::move(*elements));
  }
  if (all.empty()) throw NotProven("it emits nothing, or too much for a pattern");
  return all;
}

bool counts_through_layers(const Graph& graph, const Elements& elements, size_t layer, int layers) {
  const auto count = static_cast<size_t>(layers);
  for (size_t i = 0; i < elements.corners.size(); ++i) {
    for (const Outputs& corner : elements.corners[i]) {
      if (graph[corner[layer]].op != Op::Constant || graph[corner[layer]].value[0] != static_cast<double>(i % count))
        return false;
    }
  }
  return elements.corners.size() % count == 0;
}

}  // namespace gsb::compiler
