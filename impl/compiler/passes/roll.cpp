#include "impl/compiler/passes/roll.hpp"

#include <algorithm>
#include <map>

namespace gsb::compiler {
namespace {

// A node for each corner of each element, or `none` where any will do.
using Instances = Ids;
constexpr Id any_node = Value::none;

class Roller {
 public:
  /// Without `aligns`, it only chooses among whole values.
  Roller(Graph& graph, const Pattern& pattern, bool aligns) : graph_(graph), pattern_(pattern), aligns_(aligns) {}

  Id roll(const Instances& instances) {
    if (const auto found = done_.find(instances); found != done_.end()) return found->second;
    if ((size_ += instances.size()) > 8'000'000) throw NotProven("its vertices have too little in common");
    Ids kinds;  // the first of each
    Instances kind_of(instances.size(), any_node);
    bool differ = false;
    for (size_t i = 0; i < instances.size(); ++i) {
      if (instances[i] == any_node) continue;
      const auto kind = std::ranges::find_if(kinds, [&](Id first) { return are_alike(first, instances[i]); });
      kind_of[i] = graph_.integer(kind - kinds.begin());
      differ |= kind != kinds.end() && *kind != instances[i];
      if (kind == kinds.end()) kinds.push_back(instances[i]);
    }
    const Id rolled = kinds.size() > 1 ? choice(instances, kind_of, kinds.size())
                      : differ         ? align(instances, kinds[0])
                                       : kinds[0];
    return done_[instances] = rolled;
  }

 private:
  [[nodiscard]] bool are_alike(Id first, Id second) const {
    const Node& a = graph_[first];
    const Node& b = graph_[second];
    if (first == second || (a.op == Op::Constant && b.op == Op::Constant)) return true;
    if (!aligns_ || a.op != b.op || a.name != b.name || a.precise != b.precise || a.unfolded != b.unfolded ||
        a.value != b.value)
      return false;
    return std::ranges::equal(a.args, b.args, [&](Id x, Id y) {
      return graph_[x].type == graph_[y].type && (x == y || graph_[x].type.scalar != 's');
    });
  }

  Id choice(const Instances& instances, const Instances& kind_of, size_t kinds) {
    const Id which = table(kind_of);
    Id result = any_node;
    for (size_t kind = kinds; kind-- > 0;) {
      const Id number = graph_.integer(static_cast<int64_t>(kind));
      Instances own = instances;
      for (size_t i = 0; i < own.size(); ++i) own[i] = kind_of[i] == number ? own[i] : any_node;
      const Id rolled = roll(own);
      result =
          result == any_node ? rolled : graph_.select(graph_.operate("==", bool_type, {which, number}), rolled, result);
    }
    return result;
  }

  Id align(const Instances& instances, Id first) {
    if (graph_[first].op == Op::Constant) return table(instances);
    Ids args(graph_[first].args.size());
    for (size_t n = 0; n < args.size(); ++n) {
      Instances own = instances;
      for (Id& each : own) each = each == any_node ? each : graph_[each].args[n];
      args[n] = roll(own);
    }
    return graph_.remake(first, args);
  }

  // By the element alone or the corner alone, if that tells the constants apart.
  Id table(const Instances& constants) {
    const size_t corners = pattern_.corners;
    const Id index = graph_.argument("index");
    const Id k = graph_.argument("k");
    if (const auto rows = by_row(constants, pattern_.elements, [&](size_t i) { return i / corners; }))
      return table_of(*rows, index);
    if (const auto rows = by_row(constants, corners, [&](size_t i) { return i % corners; })) return table_of(*rows, k);
    const Id first = graph_.operate("*", int_type, {index, graph_.integer(pattern_.corners)});
    return table_of(constants, graph_.operate("+", int_type, {first, k}));
  }

  static std::optional<Ids> by_row(const Instances& constants, size_t size,
                                   const std::function<size_t(size_t)>& row_of) {
    Ids rows(size, any_node);
    for (size_t i = 0; i < constants.size(); ++i) {
      Id& row = rows[row_of(i)];
      if (constants[i] == any_node) continue;
      if (row != any_node && row != constants[i]) return std::nullopt;
      row = constants[i];
    }
    return rows;
  }

  // A row that nothing needs repeats a neighbour, so that an index made from it is still in range.
  Id table_of(const Ids& rows, Id index) {
    Id last = *std::ranges::find_if(rows, [](Id row) { return row != any_node; });
    Numbers numbers;
    for (const Id row : rows) {
      last = row == any_node ? last : row;
      numbers.insert(numbers.end(), graph_[last].value.begin(), graph_[last].value.end());
    }
    return graph_.make({Op::Table, graph_[last].type, "", {index}, numbers});
  }

  Graph& graph_;
  const Pattern& pattern_;
  bool aligns_;
  std::map<Instances, Id> done_;
  size_t size_ = 0;
};

Rolled roll_with(Graph& graph, const Elements& elements, bool aligns) {
  const Pattern& pattern = elements.pattern;
  Roller roller(graph, pattern, aligns);
  const auto roll_each = [&](const std::function<Id(size_t, size_t)>& value) {
    Instances instances(size_t{pattern.elements} * pattern.corners, any_node);
    for (size_t element = 0; element < pattern.elements; ++element) {
      for (size_t k = 0; k < elements.corners[element].size(); ++k)
        instances[element * pattern.corners + k] = value(element, k);
    }
    return roller.roll(instances);
  };
  Rolled rolled{{}, roll_each([&](size_t element, size_t /*k*/) { return elements.counts[element]; })};
  for (size_t n = 0; n < elements.corners[0][0].size(); ++n)
    rolled.outputs.push_back(roll_each([&](size_t element, size_t k) { return elements.corners[element][k][n]; }));
  return rolled;
}

Ids nodes_of(const Graph& graph, const Rolled& rolled) {
  Ids roots = rolled.outputs;
  roots.push_back(rolled.count);
  return reach(graph, roots);
}

uint64_t work_of_a_vertex(const Graph& graph, const Rolled& rolled) {
  uint64_t work = 0;
  for (const Id id : nodes_of(graph, rolled)) work += work_of(graph, id);
  return work;
}

}  // namespace

// Values that only look alike can cost more aligned than apart.
Rolled roll(Graph& graph, const Elements& elements) {
  Rolled rolled = roll_with(graph, elements, true);
  if (elements.pattern.elements * elements.pattern.corners <= 32) {
    const Rolled apart = roll_with(graph, elements, false);
    if (2 * work_of_a_vertex(graph, rolled) > 3 * work_of_a_vertex(graph, apart) + 16) rolled = apart;
  }
  constexpr size_t most_rolled_nodes = 6000;  // beyond that, a driver does better with the author's loops
  if (nodes_of(graph, rolled).size() > most_rolled_nodes)
    throw NotProven("one vertex takes too much code without its loops");
  return rolled;
}

uint64_t work_of(const Graph& graph, const Rolled& rolled, const Pattern& pattern) {
  constexpr uint64_t reading_the_input = 30;
  uint64_t work = reading_the_input;
  for (const Id id : nodes_of(graph, rolled))
    work += work_of(graph, id) * ((graph[id].needs & CornerIndex) != 0 ? pattern.corners : 1);
  return work * pattern.elements;
}

}  // namespace gsb::compiler
