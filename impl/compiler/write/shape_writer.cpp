#include "impl/compiler/write/shape_writer.hpp"

#include <algorithm>
#include <map>

namespace gsb::compiler {
namespace {

// Those of `values` that fit into `room` floats, the dearest first.
Ids dearest(const Graph& graph, Ids values, uint32_t room) {
  std::map<Id, uint64_t> work;
  for (const Id value : values) {
    for (const Id id : reach(graph, {value})) work[value] += work_of(graph, id);
  }
  std::ranges::stable_sort(values, std::greater(), [&](Id id) { return work[id]; });
  Ids kept;
  for (const Id id : values) {
    if (graph[id].type.scalar != 'f' || graph[id].type.size() > room) continue;
    room -= graph[id].type.size();
    kept.push_back(id);
  }
  return kept;
}

class ShapeWriter {
 public:
  ShapeWriter(Functions& functions, const Outputs& corner)
      : graph_(functions.graph), functions_(functions), corner_(corner) {}

  // What does not fit into a point of the shape is looked up by the corner's number, which then takes one place.
  std::string write() {
    const Ids of_corner = only_of(CornerIndex);
    Ids in_point = dearest(graph_, of_corner, 4);
    const bool needs_number = in_point.size() < of_corner.size();
    const Id number = graph_.make({Op::Construct, {}, "", {graph_.argument("k")}});
    if (needs_number) {
      in_point = dearest(graph_, of_corner, 3);
      if (std::ranges::count(in_point, number) == 0) in_point.push_back(number);
    }
    Given given;
    std::string text =
        packing("vec4 shape_point(int index, int k, int gsb_corners)", {'f', 4}, in_point, "point", given);
    text +=
        packing("mat3 shape_turn(Primitive p)", {'f', 3, 3}, dearest(graph_, only_of(PrimitiveId), 9), "turn", given);
    if (needs_number) given[graph_.argument("k")] = fmt::format("int({})", given[number]);
    return text + functions_.returning("GSB_POSITION place_shape(Primitive p, mat3 turn, vec4 point, out Varyings v)",
                                       corner_, given);
  }

 private:
  [[nodiscard]] Ids only_of(uint32_t needs) const {
    return frontier(graph_, corner_, [&](const Node& node) { return node.needs == needs; });
  }

  // Returns the function that gives `values` in one variable of `type`, and notes how to take each out of `variable`.
  std::string packing(const std::string& signature, Type type, const Ids& values, const std::string& variable,
                      Given& given) {
    const Id whole = graph_.make({Op::Text, type, variable});
    Ids scalars;
    for (const Id value : values) {
      const Type own = graph_[value].type;
      Ids parts;
      for (uint32_t i = 0; i < own.size(); ++i) {
        parts.push_back(scalar_of(whole, static_cast<uint32_t>(scalars.size())));
        scalars.push_back(scalar_of(value, i));
      }
      const Id unpacked = gathered(own, parts);
      given[value] = own == type ? variable : functions_.body({}).value(unpacked);
    }
    scalars.resize(type.size(), graph_.zero({}));
    return functions_.returning(
        signature, {values.size() == 1 && graph_[values[0]].type == type ? values[0] : gathered(type, scalars)});
  }

  Id scalar_of(Id value, uint32_t i) {
    const Type type = graph_[value].type;
    return graph_.part(type.columns > 1 ? graph_.part(value, i / type.rows) : value, i % type.rows);
  }

  Id gathered(Type type, const Ids& scalars) {
    Ids columns;
    for (auto first = scalars.begin(); first != scalars.end(); first += type.rows)
      columns.push_back(graph_.make({Op::Construct, {'f', type.rows}, "", {first, first + type.rows}}));
    return graph_.make({Op::Construct, type, "", columns});
  }

  Graph& graph_;
  Functions& functions_;
  const Outputs& corner_;
};

}  // namespace

bool is_a_shape(const Graph& graph, const Analysis& analysis) {
  if (analysis.pattern.elements > 1 || analysis.pattern.culls() || analysis.copy_vertex) return false;
  return std::ranges::any_of(reach(graph, analysis.corner.outputs), [&](Id id) {
    const Node& node = graph[id];
    return (node.op == Op::Call && node.needs == PrimitiveId) ||
           (node.op == Op::Table && !table_formula(node.type, node.value, "k"));
  });
}

std::string write_shape(Functions& functions, const Outputs& corner) { return ShapeWriter(functions, corner).write(); }

}  // namespace gsb::compiler
