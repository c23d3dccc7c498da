#include "impl/compiler/passes/values.hpp"

#include <algorithm>

namespace gsb::compiler {
namespace {

Id is_index(Graph& graph, Id index, size_t number) {
  return graph.operate("==", bool_type, {index, graph.constant(graph[index].type, {static_cast<double>(number)})});
}

// The first and the last position that an index may name.
std::pair<size_t, size_t> range_of(const Graph& graph, Id index, size_t size) {
  constexpr size_t most_choices = 32;
  if (!graph[index].known() && size > most_choices) throw NotProven("its input chooses from a large array");
  if (!graph[index].known()) return {0, size - 1};
  const auto at = static_cast<size_t>(std::clamp(graph[index].value[0], 0.0, static_cast<double>(size - 1)));
  return {at, at};
}

// An array of constants needs no choice among its elements, however long it is.
std::optional<Id> look_up(Graph& graph, const std::vector<Value>& elements, Words path) {
  const auto is_known = [&](Id index) { return graph[index].known(); };
  if (is_known(path[0]) || !std::ranges::all_of(path.subspan(1), is_known)) return std::nullopt;
  Node table{Op::Table};
  for (const Value& element : elements) {
    const Id row = read_part(graph, element, path.subspan(1)).node;
    if (row == Value::none || graph[row].op != Op::Constant) return std::nullopt;
    table.type = graph[row].type;
    table.value.insert(table.value.end(), graph[row].value.begin(), graph[row].value.end());
  }
  // It may be read on a way that is not taken.
  const Id index = graph.make({Op::Construct, int_type, "", {path[0]}});
  table.args = {
      graph.make({Op::Call, int_type, "clamp", {index, graph.integer(0), graph.integer(std::ssize(elements) - 1)}})};
  return graph.make(table);
}

}  // namespace

Value zero_value(Graph& graph, const Module& module, const cross::SPIRType& type) {
  if (const std::optional<Type> simple = simple_type(type)) return {graph.zero(*simple)};
  std::vector<Value> parts;
  if (!type.array.empty() && type.array.back() <= 1U << 16)
    parts.assign(type.array.back(), zero_value(graph, module, module.get_type(type.parent_type)));
  for (size_t i = 0; type.array.empty() && i < type.member_types.size(); ++i)
    parts.push_back(zero_value(graph, module, module.get_type(type.member_types[i])));
  if (parts.empty()) throw NotProven("it has a type that the analysis does not know");
  return Value::of(parts);
}

Value constant_value(Graph& graph, const Module& module, uint32_t constant) {
  const cross::SPIRConstant& value = module.get_constant(constant);
  const cross::SPIRType& type = module.get_type(value.constant_type);
  if (const std::optional<Type> simple = simple_type(type))
    return {graph.constant(*simple, numbers_of(module, constant))};
  std::vector<Value> parts;
  for (const uint32_t part : value.subconstants) parts.push_back(constant_value(graph, module, part));
  return parts.empty() ? zero_value(graph, module, type) : Value::of(parts);
}

Value read_part(Graph& graph, const Value& whole, Words path) {
  if (path.empty()) return whole;
  if (!whole.parts) {
    const Type type = graph[whole.node].type;
    const Type part{type.scalar, type.columns > 1 ? type.rows : 1};
    return read_part(graph, {graph.make({Op::Index, part, "", {whole.node, path[0]}})}, path.subspan(1));
  }
  if (const std::optional<Id> row = look_up(graph, *whole.parts, path)) return {*row};
  const auto [first, last] = range_of(graph, path[0], whole.parts->size());
  Value result = read_part(graph, whole.parts->at(last), path.subspan(1));
  for (size_t i = last; i-- > first;)
    result = choose(graph, is_index(graph, path[0], i), read_part(graph, whole.parts->at(i), path.subspan(1)), result);
  return result;
}

Value with_part(Graph& graph, const Value& whole, Words path, const Value& part) {
  if (path.empty()) return part;
  const Type type = whole.parts ? Type() : graph[whole.node].type;
  std::vector<Value> parts = whole.parts ? *whole.parts : std::vector<Value>();
  for (uint32_t i = 0; !whole.parts && i < (type.columns > 1 ? type.columns : type.rows); ++i)
    parts.push_back({graph.part(whole.node, i)});
  const auto [first, last] = range_of(graph, path[0], parts.size());
  for (size_t i = first; i <= last; ++i)
    parts[i] = choose(graph, is_index(graph, path[0], i), with_part(graph, parts[i], path.subspan(1), part), parts[i]);
  if (whole.parts) return Value::of(std::move(parts));
  Ids nodes;
  for (const Value& each : parts) nodes.push_back(each.node);
  return {graph.make({Op::Construct, type, "", nodes})};
}

Value choose(Graph& graph, Id test, const Value& yes, const Value& no) {
  if (!yes.is_set() || !no.is_set()) return yes.is_set() ? yes : no;  // to read the other would be undefined
  if (yes.node == no.node && yes.parts == no.parts) return yes;
  if (graph[test].known() && graph[test].type == bool_type) return graph[test].value[0] != 0 ? yes : no;
  if (!yes.parts) return {graph.select(test, yes.node, no.node)};
  std::vector<Value> parts;
  for (size_t i = 0; i < yes.parts->size(); ++i)
    parts.push_back(choose(graph, test, yes.parts->at(i), no.parts->at(i)));
  return Value::of(std::move(parts));
}

}  // namespace gsb::compiler
