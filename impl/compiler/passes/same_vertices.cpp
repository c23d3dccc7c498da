// Both programs were traced into one graph, in which equal nodes prove equal values. The rival's vertex is a choice
// between a value and `nowhere`. So each case is taken in turn: all the tests that guard the original's call hold, or
// one of them is the first to fail. With those outcomes put in, the choice folds, and the nodes can be compared.
#include "impl/compiler/passes/same_vertices.hpp"

#include <algorithm>
#include <utility>

namespace gsb::compiler {
namespace {

// GSB_NOWHERE in shaders/export/unity/GsbStream.hlsl.
bool is_nowhere(const Node& position) { return position.op == Op::Constant && position.value == Numbers{2, 2, 2, 1}; }

/// A comparison of a value with a constant, such as a loop's test in one iteration.
struct Threshold {
  std::tuple<std::string, size_t, Id> family;  // the sign, the constant's side, and the value
  double constant = 0;
  bool holds_above = false;  // or else it holds for smaller constants
};

std::optional<Threshold> as_threshold(const Graph& graph, const Node& test) {
  const bool is_less = test.name == "<" || test.name == "<=";
  if (test.op != Op::Operator || test.type != bool_type || !(is_less || test.name == ">" || test.name == ">="))
    return std::nullopt;
  const size_t side = graph[test.args[0]].op == Op::Constant ? 0 : 1;
  const Node& constant = graph[test.args[side]];
  if (constant.op != Op::Constant) return std::nullopt;
  return Threshold{{test.name, side, test.args[1 - side]}, constant.value[0], is_less == (side == 1)};
}

/// Makes values again for the case in which some tests hold.
class Case {
 public:
  Case(Graph& graph, const Guard& tests) : graph_(graph), folded_(graph, [this](Id id) { return outcome_of(id); }) {
    for (const Id test : tests) assume(test, true);
  }
  Case(const Case&) = delete;
  Case& operator=(const Case&) = delete;
  ~Case() = default;

  Rewriter& folded() { return folded_; }

 private:
  void assume(Id test, bool holds) {
    const Node& node = graph_[test];
    outcomes_[test] = holds;
    if (node.op != Op::Operator) return;
    if (node.name == "!") assume(node.args[0], !holds);
    if (node.name == (holds ? "&&" : "||")) {
      for (const Id part : node.args) assume(part, holds);
    }
    if (const std::optional<Threshold> threshold = as_threshold(graph_, node))
      thresholds_.emplace_back(*threshold, holds);
  }

  // A rival that skips to iteration 5 tests only `5 < n`, which fails wherever `2 < n` does.
  std::optional<Id> outcome_of(Id id) {
    const auto boolean = [&](bool holds) { return graph_.constant(bool_type, {holds ? 1.0 : 0.0}); };
    if (const auto found = outcomes_.find(id); found != outcomes_.end()) return boolean(found->second);
    const std::optional<Threshold> asked = as_threshold(graph_, graph_[id]);
    if (!asked) return std::nullopt;
    for (const auto& [known, holds] : thresholds_) {
      const bool follows =
          holds == known.holds_above ? asked->constant >= known.constant : asked->constant <= known.constant;
      if (known.family == asked->family && follows) return boolean(holds);
    }
    return std::nullopt;
  }

  Graph& graph_;
  std::map<Id, bool> outcomes_;
  std::vector<std::pair<Threshold, bool>> thresholds_;
  Rewriter folded_;
};

std::vector<const Event*> vertices_among(const std::vector<Event>& events) {
  std::vector<const Event*> vertices;
  for (const Event& event : events) {
    if (!event.outputs.empty()) vertices.push_back(&event);
  }
  return vertices;
}

}  // namespace

bool gives_same_vertices(Graph& graph, const std::vector<Event>& original, uint32_t invocations,
                         const std::vector<Event>& rival) {
  std::vector<const Event*> slots = vertices_among(rival);
  if (std::ranges::any_of(slots, [](const Event* each) { return !each->guard.empty(); })) return false;
  const size_t stride = slots.size() / invocations;
  std::map<Guard, Case> cases;
  const auto where = [&](const Guard& tests) -> Rewriter& {
    return cases.try_emplace(tests, graph, tests).first->second.folded();
  };
  std::vector<size_t> made(invocations);
  for (const Event* call : vertices_among(original)) {
    if (made.at(call->invocation) == stride) return false;
    const Outputs& given = std::exchange(slots[call->invocation * stride + made[call->invocation]++], nullptr)->outputs;
    if (where(call->guard)(given) != where(call->guard)(call->outputs)) return false;
    for (Guard tests = call->guard; !tests.empty(); tests.pop_back()) {
      tests.back() = graph.negate(tests.back());
      if (!is_nowhere(graph[where(tests)(given[0])])) return false;
    }
  }
  return std::ranges::all_of(slots,
                             [&](const Event* each) { return each == nullptr || is_nowhere(graph[each->outputs[0]]); });
}

}  // namespace gsb::compiler
