#include "impl/compiler/passes/paths.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace gsb::compiler {
namespace {

size_t common_start(const Guard& a, const Guard& b) {
  return static_cast<size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
}

bool is_logic(const Node& node) {
  return node.op == Op::Operator && (node.name == "!" || node.name == "&&" || node.name == "||");
}

// By trying every outcome of the tests that it is made of.
bool always_holds(const Graph& graph, Id test) {
  const Ids nodes = reach(graph, {test}, [&](Id id) { return !is_logic(graph[id]); });
  const auto atoms = std::ranges::count_if(nodes, [&](Id id) { return !is_logic(graph[id]); });
  if (atoms > 10) return false;
  std::unordered_map<Id, bool> holds;
  for (uint32_t outcome = 0; outcome < 1U << atoms; ++outcome) {
    uint32_t bits = outcome;
    for (const Id id : nodes) {
      const Node& node = graph[id];
      if (!is_logic(node)) {
        holds[id] = (std::exchange(bits, bits >> 1) & 1) != 0;
        continue;
      }
      const bool first = holds[node.args[0]];
      const bool last = holds[node.args.back()];
      holds[id] = node.name == "!" ? !first : node.name == "&&" ? first && last : first || last;
    }
    if (!holds[test]) return false;
  }
  return true;
}

void join_into(Graph& graph, Path& a, const Path& b) {
  const size_t common = common_start(a.guard, b.guard);
  const auto rest = [&](const Guard& guard) {
    return graph.all({guard.begin() + static_cast<ptrdiff_t>(common), guard.end()});
  };
  const Id is_a = rest(a.guard);
  const Id either = graph.operate("||", bool_type, {is_a, rest(b.guard)});
  a.guard.resize(common);
  if (!graph[either].known() && !always_holds(graph, either)) a.guard.push_back(either);
  for (size_t i = 0; i < a.variables.size(); ++i) a.variables[i] = choose(graph, is_a, a.variables[i], b.variables[i]);
  a.emitted = graph.select(is_a, a.emitted, b.emitted);
  a.least_emitted = std::min(a.least_emitted, b.least_emitted);
  a.most_emitted = std::max(a.most_emitted, b.most_emitted);
}

}  // namespace

bool extends(const Guard& guard, const Guard& start) { return common_start(guard, start) == start.size(); }

// Those that parted last join first, so that each choice is made by the test that parted them and by no other.
Path join_paths(Graph& graph, std::vector<Path> paths) {
  std::ranges::sort(paths, {}, &Path::guard);
  while (paths.size() > 1) {
    size_t best = 1;
    size_t longest = 0;
    for (size_t i = 1; i < paths.size(); ++i) {
      const size_t common = common_start(paths[i - 1].guard, paths[i].guard);
      if (common > longest) std::tie(best, longest) = std::pair(i, common);
    }
    join_into(graph, paths[best - 1], paths[best]);
    paths.erase(paths.begin() + static_cast<ptrdiff_t>(best));
  }
  return std::move(paths[0]);
}

}  // namespace gsb::compiler
