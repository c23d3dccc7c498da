#include "impl/compiler/graph/simplify.hpp"

#include <algorithm>

namespace gsb::compiler {
namespace {

bool is_number(const Node& node, double number) { return node.op == Op::Constant && node.value == Numbers{number}; }

// Whether a Construct only gathers or repeats its parts.
bool gathers(const Graph& graph, const Node& node) {
  return node.op == Op::Construct && graph[node.args[0]].type.scalar == node.type.scalar;
}

std::optional<Id> simplify_swizzle(Graph& graph, const Node& node) {
  const Node& whole = graph[node.args[0]];
  if (node.name == std::string("xyzw", whole.type.rows)) return node.args[0];
  if (whole.op == Op::Swizzle) {
    std::string letters;
    for (const uint32_t i : picked_by(node)) letters += whole.name[i];
    return graph.make({Op::Swizzle, node.type, letters, whole.args});
  }
  if (!gathers(graph, whole)) return std::nullopt;
  Ids components;
  for (const Id arg : whole.args) {
    for (uint32_t i = 0; i < graph[arg].type.rows; ++i) components.push_back(graph.part(arg, i));
  }
  Ids picked;
  for (const uint32_t i : picked_by(node)) picked.push_back(components[i % components.size()]);
  return graph.make({Op::Construct, node.type, "", picked});
}

// vec4(p.x, p.y, p.z, 1.0) is vec4(p, 1.0), and vec3(s, s, s) is vec3(s).
std::optional<Id> simplify_construct(Graph& graph, Node& node) {
  if (node.type.columns > 1) return std::nullopt;
  if (graph[node.args[0]].type.size() == 1 && std::ranges::count(node.args, node.args[0]) == std::ssize(node.args))
    node.args.resize(1);
  Ids joined;
  for (const Id arg : node.args) {
    const Node& next = graph[arg];
    const Node* last = joined.empty() ? nullptr : &graph[joined.back()];
    if (last == nullptr || last->op != Op::Swizzle || next.op != Op::Swizzle || last->args != next.args) {
      joined.push_back(arg);
    } else {
      joined.back() = graph.make(
          {Op::Swizzle, {next.type.scalar, last->type.rows + next.type.rows}, last->name + next.name, next.args});
    }
  }
  node.args = joined;
  const Node& first = graph[joined[0]];
  if (joined.size() == 1 && first.type == node.type) return joined[0];
  // uint(int(n)) is n.
  const auto is_whole = [](const Type& type) { return type.scalar == 'i' || type.scalar == 'u'; };
  if (joined.size() == 1 && first.op == Op::Construct && first.args.size() == 1 && is_whole(first.type) &&
      is_whole(node.type) && graph[first.args[0]].type == node.type)
    return first.args[0];
  return std::nullopt;
}

std::optional<Id> simplify_select(Graph& graph, Node& node) {
  if (const Node& test = graph[node.args[0]]; gathers(graph, test) && test.args.size() == 1)
    node.args[0] = test.args[0];
  const Node& test = graph[node.args[0]];
  const Id yes = node.args[1];
  const Id no = node.args[2];
  if (yes == no || is_number(test, 1)) return yes;
  if (is_number(test, 0)) return no;
  if (test.type != bool_type) return std::nullopt;
  if (test.op == Op::Operator && test.name == "!") return graph.select(test.args[0], no, yes);
  if (node.type != bool_type) return std::nullopt;
  if (no == node.args[0] || is_number(graph[no], 0)) return graph.operate("&&", bool_type, {node.args[0], yes});
  if (yes == node.args[0] || is_number(graph[yes], 1)) return graph.operate("||", bool_type, {node.args[0], no});
  return std::nullopt;
}

std::optional<Id> simplify_logic(Graph& graph, const Node& node) {
  const Node& first = graph[node.args[0]];
  if (node.name == "!" && first.op == Op::Operator && first.name == "!") return first.args[0];
  if (node.name != "&&" && node.name != "||") return std::nullopt;
  const double idle = node.name == "&&" ? 1 : 0;
  for (size_t side = 0; side < 2; ++side) {
    if (is_number(graph[node.args[side]], idle) || node.args[0] == node.args[1]) return node.args[1 - side];
    if (is_number(graph[node.args[side]], 1 - idle)) return node.args[side];
  }
  return std::nullopt;
}

}  // namespace

std::vector<uint32_t> picked_by(const Node& swizzle) {
  std::vector<uint32_t> components;
  for (const char letter : swizzle.name) components.push_back(letter == 'w' ? 3 : static_cast<uint32_t>(letter - 'x'));
  return components;
}

std::optional<Id> simplify(Graph& graph, Node& node) {
  if (node.op == Op::Swizzle) return simplify_swizzle(graph, node);
  if (node.op == Op::Construct) return simplify_construct(graph, node);
  if (node.op == Op::Select) return simplify_select(graph, node);
  if (node.op == Op::Operator && node.type == bool_type) return simplify_logic(graph, node);
  if (node.op != Op::Index || graph[node.args[1]].op != Op::Constant) return std::nullopt;
  const Node& whole = graph[node.args[0]];
  const double index = graph[node.args[1]].value[0];
  if (index < 0 || index >= (whole.type.columns > 1 ? whole.type.columns : whole.type.rows))
    return graph.zero(node.type);  // undefined
  if (whole.type.columns == 1) return graph.part(node.args[0], static_cast<uint32_t>(index));
  if (whole.op == Op::Construct) return whole.args[static_cast<size_t>(index)];
  return std::nullopt;
}

}  // namespace gsb::compiler
