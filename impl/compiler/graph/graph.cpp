#include "impl/compiler/graph/graph.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "impl/compiler/graph/fold.hpp"
#include "impl/compiler/graph/simplify.hpp"

namespace gsb::compiler {
namespace {

constexpr size_t most_nodes = 400'000;
constexpr uint32_t most_depth = 1200;  // the passes recurse

std::string key_of(const Node& node) {
  std::string key{
      static_cast<char>(node.op), node.type.scalar, static_cast<char>(node.type.rows * 8 + node.type.columns),
      static_cast<char>((node.precise ? 1 : 0) + (node.unfolded ? 2 : 0)), static_cast<char>(node.args.size())};
  for (const Id arg : node.args) key.append(reinterpret_cast<const char*>(&arg), sizeof arg);
  if (node.op == Op::Constant || node.op == Op::Table)
    key.append(reinterpret_cast<const char*>(node.value.data()), sizeof(double) * node.value.size());
  return key + node.name;
}

uint32_t own_needs(const Graph& graph, const Node& node) {
  if (node.op == Op::Uniform) return Uniforms;
  if (node.op == Op::Instance) return InstanceId;
  if (node.op == Op::Text) return AnyVertex;
  if (node.op == Op::Argument) return node.name == "id" ? PrimitiveId : node.name == "k" ? CornerIndex : ElementIndex;
  if (node.op != Op::Input) return 0;
  const Node& vertex = graph[node.args[0]];
  return vertex.known() ? 1U << static_cast<uint32_t>(vertex.value[0]) : uint32_t{AnyVertex};
}

// A hash such as fract(sin(x) * 43758.5) magnifies the last bits, so only the device can say what it gives.
bool is_steady(const Node& node) {
  for (size_t i = 0; i < node.value.size(); ++i) {
    const double allowed = node.type.scalar == 'f' ? 1e-4 * std::max(1.0, std::abs(node.value[i])) : 0;
    if (!(std::abs(node.value[i] - node.shaken[i]) <= allowed)) return false;
  }
  return true;
}

}  // namespace

std::string Type::name() const {
  if (scalar == 'V') return "Vertex";
  if (columns > 1) return columns == rows ? fmt::format("mat{}", rows) : fmt::format("mat{}x{}", columns, rows);
  if (rows > 1) return fmt::format("{}vec{}", scalar == 'f' ? "" : std::string(1, scalar), rows);
  return scalar == 'f' ? "float" : scalar == 'i' ? "int" : scalar == 'u' ? "uint" : "bool";
}

Id Graph::make(Node node) {
  if (node.op == Op::Constant) node.shaken = node.value;
  if (const std::optional<Id> simpler = simplify(*this, node)) return *simpler;
  const bool from_known =
      !node.args.empty() && std::ranges::all_of(node.args, [&](Id arg) { return nodes_[arg].known(); });
  if (from_known && !node.unfolded) {
    std::optional<Numbers> value = fold(*this, node, false);
    std::optional<Numbers> shaken = fold(*this, node, true);
    if (value && value == shaken) return constant(node.type, std::move(*value));
    if (value && shaken) {
      node.value = std::move(*value);
      node.shaken = std::move(*shaken);
      if (is_steady(node)) return intern(std::move(node));
      node.value.clear();
      node.shaken.clear();
      for (Id& arg : node.args) arg = unfold(arg);
      node.unfolded = true;
    }
  }
  const Id id = intern(std::move(node));
  const auto pinned = pins_.find(id);
  return pinned == pins_.end() ? id : pinned->second;
}

Id Graph::intern(Node node) {
  const auto [entry, is_new] = ids_.try_emplace(key_of(node), static_cast<Id>(nodes_.size()));
  if (!is_new) return entry->second;
  node.needs = own_needs(*this, node);
  for (const Id arg : node.args) {
    node.needs |= nodes_[arg].needs;
    node.depth = std::max(node.depth, nodes_[arg].depth + 1);
  }
  nodes_.push_back(std::move(node));
  if (nodes_.size() > most_nodes || nodes_.back().depth > most_depth) throw NotProven("it computes too much to follow");
  return entry->second;
}

Id Graph::unfold(Id id) {
  const Node& node = nodes_[id];
  if (node.op == Op::Constant) return id;
  if (unfolded_.contains(id)) return unfolded_[id];
  Ids args = node.args;
  for (Id& arg : args) arg = unfold(arg);
  return unfolded_[id] = intern({node.op, node.type, node.name, args, {}, node.precise, true});
}

Id Graph::remake(Id like, Ids args) {
  const Node& node = nodes_[like];
  const Id id =
      make({node.op, node.type, node.name, std::move(args),
            node.op == Op::Table || node.op == Op::Constant ? node.value : Numbers(), node.precise, node.unfolded});
  suggest_name(id, node.hint);
  return id;
}

Id Graph::part(Id whole, uint32_t index) {
  const Type type = nodes_[whole].type;
  if (type.columns > 1) return make({Op::Index, {type.scalar, type.rows}, "", {whole, integer(index)}});
  return make({Op::Swizzle, {type.scalar}, std::string(1, "xyzw"[index]), {whole}});
}

Id Graph::all(const Ids& tests) {
  Id result = constant(bool_type, {1});
  for (const Id test : tests) result = operate("&&", bool_type, {result, test});
  return result;
}

void Graph::suggest_name(Id id, const std::string& name) {
  if (nodes_[id].hint.empty()) nodes_[id].hint = name;
}

Id Rewriter::operator()(Id id) {
  if (const auto found = done_.find(id); found != done_.end()) return found->second;
  if (const std::optional<Id> replaced = rule_(id)) return done_[id] = *replaced;
  Ids args = (*this)(graph_[id].args);
  const Id result = args == graph_[id].args ? id : graph_.remake(id, std::move(args));
  return done_[id] = result;
}

Ids Rewriter::operator()(Ids ids) {
  for (Id& id : ids) id = (*this)(id);
  return ids;
}

Ids reach(const Graph& graph, const Ids& roots, const std::function<bool(Id)>& stop) {
  std::unordered_set<Id> seen;
  for (Ids waiting = roots; !waiting.empty();) {
    const Id id = waiting.back();
    waiting.pop_back();
    if (seen.insert(id).second && !(stop && stop(id)))
      waiting.insert(waiting.end(), graph[id].args.begin(), graph[id].args.end());
  }
  Ids found(seen.begin(), seen.end());
  std::ranges::sort(found);
  return found;
}

Ids frontier(const Graph& graph, const Ids& roots, const std::function<bool(const Node&)>& belongs) {
  Ids found = reach(graph, roots, [&](Id id) { return belongs(graph[id]); });
  std::erase_if(found, [&](Id id) { return !belongs(graph[id]); });
  return found;
}

uint64_t work_of(const Graph& graph, Id id) {
  const Node& node = graph[id];
  if (node.op == Op::Constant || node.op == Op::Construct || node.op == Op::Swizzle || node.op == Op::Argument)
    return 0;
  const bool by_matrix =
      node.name == "*" && std::ranges::any_of(node.args, [&](Id arg) { return graph[arg].type.columns > 1; });
  return node.type.size() * (node.op == Op::Call || by_matrix ? 4 : 1);
}

}  // namespace gsb::compiler
