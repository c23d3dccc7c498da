#include "impl/compiler/write/body.hpp"

#include <map>

#include "impl/compiler/write/literal.hpp"

namespace gsb::compiler {

// With a number at its end, a name of the author's can hide nothing of GLSL's or gsbench's.
std::string fresh_name(const Node& node, std::set<std::string>& taken) {
  std::string stem = node.op == Op::Input ? node.name : node.hint;
  if (stem.empty() || stem.starts_with("gl_") || stem.starts_with("gsb") || stem.find("__") != std::string::npos)
    stem = "t";
  if (!stem.ends_with('_')) stem += '_';
  for (int n = 1;; ++n) {
    if (taken.insert(stem + std::to_string(n)).second) return stem + std::to_string(n);
  }
}

Body::Body(const Graph& graph, Tables& tables, const std::set<std::string>& taken, const Ids& roots, Given given,
           std::string vertex)
    : graph_(graph), tables_(tables), taken_(taken), names_(std::move(given)), vertex_(std::move(vertex)) {
  for (const Id root : roots) ++uses_[root];
  for (const Id id : reach(graph, roots, [&](Id each) { return names_.contains(each); })) {
    if (names_.contains(id)) continue;
    choices_ += graph[id].op == Op::Select ? 1U : 0U;
    for (const Id arg : graph[id].args) uses_[arg] += graph[id].op == Op::Table ? 2 : 1;
  }
}

std::string Body::value(Id id) {
  if (names_.contains(id)) return names_[id];
  const Node& node = graph_[id];
  std::string text = expression(node);
  const bool is_a_name = node.op == Op::Argument || node.op == Op::Uniform || node.op == Op::Input ||
                         node.op == Op::Instance || (node.op == Op::Text && node.args.empty()) ||
                         ((node.op == Op::Constant || node.op == Op::Swizzle) && text.size() <= 24);
  if (is_a_name || (uses_[id] <= 1 && !node.precise && text.size() <= 90)) return text;
  std::string name = names_[id] = fresh_name(node, taken_);
  add(fmt::format("{}{} {} = {}", node.precise ? "precise " : "", node.type.name(), name, text));
  return name;
}

std::string Body::operand(Id id) {
  const std::string text = value(id);
  const Op op = graph_[id].op;
  const bool is_loose = op == Op::Operator || op == Op::Select || text.starts_with('-');
  return is_loose && !names_.contains(id) ? "(" + text + ")" : text;
}

std::string Body::listed(const Ids& ids) {
  std::string text;
  for (const Id id : ids) text += (text.empty() ? "" : ", ") + value(id);
  return text;
}

std::string Body::operation(const Node& node) {
  static const std::map<std::string, std::string> for_vectors{
      {"<", "lessThan"}, {"<=", "lessThanEqual"}, {">", "greaterThan"}, {">=", "greaterThanEqual"},
      {"==", "equal"},   {"!=", "notEqual"},      {"!", "not"}};
  if (node.type.scalar == 'b' && node.type.rows > 1) {
    if (!for_vectors.contains(node.name)) throw NotProven("it has an operation that the analysis does not know");
    return fmt::format("{}({})", for_vectors.at(node.name), listed(node.args));
  }
  const std::string first = operand(node.args[0]);
  return node.args.size() == 1 ? node.name + first : fmt::format("{} {} {}", first, node.name, operand(node.args[1]));
}

std::string Body::expression(const Node& node) {
  if (node.known()) return literal(node.type, node.value);
  if (node.op == Op::Argument) return node.name == "id" ? "p.id" : node.name;
  if (node.op == Op::Operator) return operation(node);
  if (node.op == Op::Call || node.op == Op::Construct)
    return fmt::format("{}({})", node.op == Op::Call ? node.name : node.type.name(), listed(node.args));
  if (node.op == Op::Select && graph_[node.args[0]].type.rows > 1)
    return fmt::format("mix({})", listed({node.args[2], node.args[1], node.args[0]}));
  // Each ?: is a branch to Mesa's compiler, whose time grows with the square of their number.
  if (node.op == Op::Select && choices_ > 40 && node.type.columns == 1) {
    const std::string sides = listed({node.args[2], node.args[1]});
    return fmt::format("mix({}, {}({}))", sides, Type{'b', node.type.rows}.name(), value(node.args[0]));
  }
  std::vector<std::string> args;
  for (const Id arg : node.args) args.push_back(operand(arg));
  switch (node.op) {
    case Op::Input: return fmt::format(fmt::runtime(vertex_), args[0]) + "." + node.name;
    case Op::Instance: return fmt::format(fmt::runtime(vertex_), 0) + "." + node.name;
    case Op::Table: return tables_.read(node.type, node.value, args[0]);
    case Op::Index: return fmt::format("{}[{}]", args[0], args[1]);
    case Op::Select: return fmt::format("{} ? {} : {}", args[0], args[1], args[2]);
    case Op::Swizzle: return args[0] + "." + node.name;
    default: break;
  }
  std::string text = node.name;
  for (const std::string& arg : args) text.replace(text.find("{}"), 2, arg);
  return text;
}

}  // namespace gsb::compiler
