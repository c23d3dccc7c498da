#include "impl/compiler/passes/unseen.hpp"

#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>
#include <map>
#include <memory>

#include "impl/compiler/graph/simplify.hpp"

namespace gsb::compiler {
namespace {

// A case says, for each of three vertices and six planes, whether the vertex is beyond the plane. The proof finds in
// which cases the test holds, for all of them at once.
constexpr size_t plane_tests = 18;
using Cases = std::bitset<size_t{1} << plane_tests>;
using SharedCases = std::shared_ptr<const Cases>;

const Cases& beyond(size_t vertex, size_t plane) {
  static const std::vector<Cases> all = [] {
    std::vector<Cases> each(plane_tests);
    for (size_t test = 0; test < plane_tests; ++test) {
      const size_t run = size_t{1} << test;
      for (size_t i = run; i < 2 * run; ++i) each[test].set(i);
      for (size_t filled = 2 * run; filled < each[test].size(); filled *= 2) each[test] |= each[test] << filled;
    }
    return each;
  }();
  return all[6 * vertex + plane];
}

// A sum of the positions' twelve components and a constant; or the least or the most of some terms.
struct Term {
  enum Kind { Sum, Least, Most };
  Kind kind = Sum;
  std::array<double, 13> weights{};
  std::vector<Term> parts{};
};

Term scaled(Term term, double factor) {
  for (double& weight : term.weights) weight *= factor;
  for (Term& part : term.parts) part = scaled(part, factor);
  if (factor < 0 && term.kind != Term::Sum) term.kind = term.kind == Term::Least ? Term::Most : Term::Least;
  return term;
}

class Prover {
 public:
  explicit Prover(const Graph& graph) : graph_(graph) {}

  /// The cases in which a whole number or a truth value has each of its values.
  using Outcomes = std::map<double, SharedCases>;

  const Outcomes& outcomes(Id id, uint32_t component = 0) {
    const Node& node = graph_[id];
    if (node.type.rows == 1) component = 0;
    if (const auto found = done_.find({id, component}); found != done_.end()) return found->second;
    spend(20);
    if (node.type.scalar == 'f') give_up();
    const auto [source, within] = look_through(id, component);
    return done_[{id, component}] = source != id ? outcomes(source, within) : derive(node, component);
  }

  bool planes_are_inside = true;  // in every comparison so far

 private:
  [[noreturn]] static void give_up() { throw NotProven("the cull test is not one of the planes alone"); }

  void spend(size_t effort) {
    if ((effort_ += effort) > 20'000) give_up();
  }

  // Past swizzles and vectors that only gather.
  [[nodiscard]] std::pair<Id, uint32_t> look_through(Id id, uint32_t component) const {
    const Node& node = graph_[id];
    if (node.op == Op::Swizzle) return {node.args[0], picked_by(node)[component]};
    if (node.op != Op::Construct || graph_[node.args[0]].type.scalar != node.type.scalar) return {id, component};
    for (const Id part : node.args) {
      if (component < graph_[part].type.rows) return {part, component};
      component -= graph_[part].type.rows;
    }
    return {node.args[0], 0};
  }

  static Outcomes truth(const Cases& holds) {
    return {{0, std::make_shared<Cases>(~holds)}, {1, std::make_shared<Cases>(holds)}};
  }

  Outcomes combine(const Outcomes& a, const Outcomes& b, const std::function<double(double, double)>& formula) {
    spend(a.size() * b.size());
    std::map<double, std::shared_ptr<Cases>> sums;
    for (const auto& [x, in_a] : a) {
      for (const auto& [y, in_b] : b) {
        if (formula(x, y) < 0 || formula(x, y) > 0x1p30) give_up();  // it might wrap
        std::shared_ptr<Cases>& sum = sums[formula(x, y)];
        if (!sum) sum = std::make_shared<Cases>();
        *sum |= *in_a & *in_b;
      }
    }
    return {sums.begin(), sums.end()};
  }

  Outcomes derive(const Node& node, uint32_t component) {
    const auto arg = [&](size_t n) -> const Outcomes& { return outcomes(node.args.at(n), component); };
    if (node.op == Op::Constant) return {{node.value[component], std::make_shared<Cases>(~Cases())}};
    if (node.op == Op::Construct) return arg(0);
    if (node.op == Op::Select) {
      const auto only_if = [&](double test, size_t n) {
        return combine(arg(0), arg(n), [=](double holds, double value) { return holds == test ? value : 0; });
      };
      return combine(only_if(1, 1), only_if(0, 2), std::plus());
    }
    if (node.name == "any" || node.name == "all") {
      Outcomes result = outcomes(node.args[0], 0);
      for (uint32_t i = 1; i < graph_[node.args[0]].type.rows; ++i)
        result = combine(result, outcomes(node.args[0], i), whole_formula(node.name == "any" ? "||" : "&&"));
      return result;
    }
    if (node.op != Op::Operator) give_up();
    if (node.name == "!") return combine(arg(0), arg(0), [](double a, double /*b*/) { return a == 0 ? 1.0 : 0.0; });
    if (node.args.size() != 2) give_up();
    if (graph_[node.args[0]].type.scalar != 'f') return combine(arg(0), arg(1), whole_formula(node.name));
    if (node.name[0] != '<' && node.name[0] != '>') give_up();
    const Term difference = sum(term(node.args[0], component), scaled(term(node.args[1], component), -1));
    return truth(*is_negative(scaled(difference, node.name[0] == '<' ? 1 : -1), node.name.size() == 1));
  }

  static std::function<double(double, double)> whole_formula(const std::string& name) {
    const auto bits = [](auto operation) {
      return [=](double a, double b) {
        return static_cast<double>(operation(static_cast<int64_t>(a), static_cast<int64_t>(b)));
      };
    };
    static const std::map<std::string, std::function<double(double, double)>> formulas{
        {"&&", std::logical_and()}, {"||", std::logical_or()},
        {"==", std::equal_to()},    {"!=", std::not_equal_to()},
        {"<", std::less()},         {">", std::greater()},
        {"<=", std::less_equal()},  {">=", std::greater_equal()},
        {"+", std::plus()},         {"&", bits(std::bit_and())},
        {"|", bits(std::bit_or())}, {"-", std::minus()},
        {"*", std::multiplies()},   {"<<", [](double a, double b) { return std::ldexp(a, static_cast<int>(b)); }}};
    if (!formulas.contains(name)) give_up();
    return formulas.at(name);
  }

  Term sum(Term a, const Term& b) {
    spend(1);
    if (a.kind == Term::Sum && b.kind != Term::Sum) return sum(b, a);
    for (Term& part : a.parts) part = sum(part, b);
    if (a.kind == Term::Sum) std::ranges::transform(a.weights, b.weights, a.weights.begin(), std::plus());
    return a;
  }

  Term term(Id id, uint32_t component) {
    spend(1);
    const Node& node = graph_[id];
    if (node.type.rows == 1) component = 0;
    if (const auto [source, within] = look_through(id, component); source != id) return term(source, within);
    const auto arg = [&](size_t n) { return term(node.args[n], component); };
    Term plain;
    if (node.op == Op::Constant) plain.weights[12] = node.value[component];
    if (node.op == Op::Text) plain.weights.at(4 * static_cast<size_t>(node.name[0] - 'a') + component) = 1;
    if (node.op == Op::Constant || node.op == Op::Text) return plain;
    if (node.name == "min" || node.name == "max")
      return {node.name == "min" ? Term::Least : Term::Most, {}, {arg(0), arg(1)}};
    if (node.name == "abs") return {Term::Most, {}, {arg(0), scaled(arg(0), -1)}};
    if (node.name == "-" && node.args.size() == 1) return scaled(arg(0), -1);
    for (size_t side = 0; side < 2 && node.name == "*"; ++side) {
      const Node& factor = graph_[node.args[side]];
      if (factor.op == Op::Constant && factor.value == Numbers{-1}) return scaled(arg(1 - side), -1);
    }
    if (node.name != "+" && node.name != "-") give_up();
    return sum(arg(0), scaled(arg(1), node.name == "+" ? 1 : -1));
  }

  // A vertex that lies on a plane may count as either.
  SharedCases is_negative(const Term& term, bool strictly) {
    spend(10);
    if (term.kind != Term::Sum) {
      auto cases = std::make_shared<Cases>(*is_negative(term.parts[0], strictly));
      term.kind == Term::Least ? * cases |= *is_negative(term.parts[1], strictly)
                               : * cases &= *is_negative(term.parts[1], strictly);
      return cases;
    }
    const auto used = std::ranges::count_if(term.weights, [](double weight) { return weight != 0; });
    if (used == 1 && term.weights[12] != 0) return std::make_shared<Cases>(term.weights[12] < 0 ? ~Cases() : Cases());
    for (size_t i = 0; i < 12 && used == 2; ++i) {
      const double w = term.weights[i / 4 * 4 + 3];
      if (i % 4 == 3 || w == 0 || std::abs(term.weights[i]) != std::abs(w)) continue;
      planes_are_inside &= strictly == (w > 0);
      const Cases& outside = beyond(i / 4, 2 * (i % 4) + (term.weights[i] == w ? 0 : 1));
      return std::make_shared<Cases>(w > 0 ? outside : ~outside);
    }
    give_up();
  }

  const Graph& graph_;
  std::map<std::pair<Id, uint32_t>, Outcomes> done_;
  size_t effort_ = 0;
};

// Those in which all three vertices lie beyond one of the first `planes`.
SharedCases wholly_beyond(size_t planes) {
  auto cases = std::make_shared<Cases>();
  for (size_t plane = 0; plane < planes; ++plane) *cases |= beyond(0, plane) & beyond(1, plane) & beyond(2, plane);
  return cases;
}

// Null if that cannot be told.
SharedCases where_it_holds(const Graph& graph, Id test, bool exactly = false) {
  try {
    Prover prover(graph);
    const Prover::Outcomes& outcomes = prover.outcomes(test);
    if (exactly && !prover.planes_are_inside) return nullptr;
    return outcomes.contains(1) ? outcomes.at(1) : std::make_shared<Cases>();
  } catch (const NotProven&) {
    return nullptr;
  }
}

Id named_position(Graph& graph, size_t k) { return graph.make({Op::Text, {'f', 4}, std::string(1, "abc"[k])}); }

bool implies(const SharedCases& a, const SharedCases& b) { return a && b && (*a & ~*b).none(); }

}  // namespace

bool culls_all_beside_the_view(const Graph& graph, Id test) {
  return implies(wholly_beyond(4), where_it_holds(graph, test));
}

Id cheapen_unseen_test(Graph& graph, Id test, Elements& copies) {
  const SharedCases cases = where_it_holds(graph, test, true);
  const uint32_t axes = !cases ? 0 : *cases == *wholly_beyond(4) ? 2 : *cases == *wholly_beyond(6) ? 3 : 0;
  if (axes == 0) return test;
  const Type type{'f', axes};
  // In floats too, w - x is negative exactly when x > w.
  const auto is_unseen = [&](const Ids& positions) {
    Ids nearest;
    for (const char* sign : {"+", "-"}) {
      Id most = Value::none;
      for (const Id position : positions) {
        const Id along = graph.make({Op::Swizzle, type, std::string("xyz", axes), {position}});
        const Id distance = graph.operate(sign, type, {graph.part(position, 3), along});
        most = most == Value::none ? distance : graph.make({Op::Call, type, "max", {most, distance}});
      }
      nearest.push_back(most);
    }
    const Id least = graph.make({Op::Call, type, "min", nearest});
    return graph.make({Op::Call, bool_type, "any", {graph.operate("<", {'b', axes}, {least, graph.zero(type)})}});
  };
  for (size_t copy = 0; copy < copies.counts.size(); ++copy) {
    const std::vector<Outputs>& corners = copies.corners[copy];
    copies.counts[copy] =
        graph.select(is_unseen({corners[0][0], corners[1][0], corners[2][0]}), graph.integer(0), graph.integer(3));
  }
  return is_unseen({named_position(graph, 0), named_position(graph, 1), named_position(graph, 2)});
}

std::optional<Id> find_unseen_test(Graph& graph, const Elements& copies) {
  std::optional<Id> common;
  for (size_t copy = 0; copy < copies.counts.size(); ++copy) {
    Rewriter of_positions(graph, [&](Id id) -> std::optional<Id> {
      for (size_t k = 0; k < 3; ++k) {
        if (id == copies.corners[copy][k][0]) return named_position(graph, k);
      }
      return std::nullopt;
    });
    const Node& count = graph[of_positions(copies.counts[copy])];
    if (count.op != Op::Select) return std::nullopt;
    const Id culled = graph[count.args[1]].value == Numbers{0} ? count.args[0] : graph.negate(count.args[0]);
    if (common.value_or(culled) != culled) return std::nullopt;
    common = culled;
  }
  return common && implies(where_it_holds(graph, *common), wholly_beyond(6)) ? common : std::nullopt;
}

}  // namespace gsb::compiler
