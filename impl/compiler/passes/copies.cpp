#include "impl/compiler/passes/copies.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <set>

namespace gsb::compiler {
namespace {

struct Copy {
  Guard guard;
  Outputs function;  // of vertex 0
  std::vector<Strip> strips{};
};

std::optional<std::vector<Copy>> list_copies(Graph& graph, const std::vector<GuardedStrip>& strips) {
  Rewriter on_first = on_vertex(graph, 0);
  std::vector<Copy> copies;
  for (const GuardedStrip& strip : strips) {
    Copy own{strip[0].guard, on_first(strip[0].outputs)};
    if (copies.empty() || copies.back().guard != own.guard || copies.back().function != own.function)
      copies.push_back(own);
    Strip& corners = copies.back().strips.emplace_back();
    for (const Event& vertex : strip) {
      const std::optional<uint32_t> source = only_vertex(graph, vertex.outputs);
      if (!source || vertex.guard != own.guard || on_first(vertex.outputs) != own.function) return std::nullopt;
      corners.push_back(*source);
    }
  }
  return copies;
}

}  // namespace

Rewriter on_vertex(Graph& graph, uint32_t vertex) {
  return {graph, [&graph, vertex](Id id) -> std::optional<Id> {
            if (graph[id].op == Op::Input) return graph.remake(id, {graph.integer(vertex)});
            return (graph[id].needs & AnyVertex) == 0 ? std::optional(id) : std::nullopt;
          }};
}

std::optional<uint32_t> only_vertex(const Graph& graph, const Ids& values) {
  uint32_t needs = 0;
  for (const Id value : values) needs |= graph[value].needs & (AnyVertex | PrimitiveId);
  if (std::popcount(needs) != 1 || needs == PrimitiveId) return std::nullopt;
  return static_cast<uint32_t>(std::countr_zero(needs));
}

std::optional<Elements> find_copies(Graph& graph, const std::vector<GuardedStrip>& strips, Topology input,
                                    Topology output) {
  const std::optional<std::vector<Copy>> copies = list_copies(graph, strips);
  if (!copies || copies->empty()) return std::nullopt;
  Elements elements;
  Pattern& pattern = elements.pattern;
  pattern.elements = static_cast<uint32_t>(copies->size());
  pattern.corners = vertices_in(input);
  pattern.strips = copies->front().strips;
  pattern.indices = strips_to_list(pattern.strips, output);
  if (std::set(pattern.indices.begin(), pattern.indices.end()).size() != pattern.corners) return std::nullopt;
  std::vector<Rewriter> on_each;
  for (uint32_t k = 0; k < pattern.corners; ++k) on_each.push_back(on_vertex(graph, k));
  for (const Copy& copy : *copies) {
    if (strips_to_list(copy.strips, output) != pattern.indices) return std::nullopt;
    if (!copy.guard.empty()) pattern.emits = Emits::AllOrNone;
    elements.counts.push_back(graph.select(graph.all(copy.guard), graph.integer(pattern.corners), graph.integer(0)));
    std::vector<Outputs>& corners = elements.corners.emplace_back();
    for (Rewriter& on_one : on_each) corners.push_back(on_one(copy.function));
  }
  return elements;
}

std::optional<Id> matrix_of(Graph& graph, Id position, const std::set<std::string>& positions) {
  constexpr Type mat4{'f', 4, 4};
  const Node& node = graph[position];
  const bool is_widened = node.op == Op::Construct && node.args.size() == 2 && graph[node.args[1]].op == Op::Constant &&
                          graph[node.args[1]].value == Numbers{1};
  if (const Node& input = is_widened ? graph[node.args[0]] : node;
      input.op == Op::Input && positions.contains(input.name))
    return graph.constant(mat4, {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1});
  if (node.name != "*") return std::nullopt;
  const size_t side = graph[node.args[0]].type == mat4 ? 0 : 1;  // HLSL's mul(matrix, vector) has it on the right
  const Id factor = node.args[side];
  if (graph[factor].type != mat4 || (graph[factor].needs & AnyVertex) != 0) return std::nullopt;
  const std::optional<Id> inner = matrix_of(graph, node.args[1 - side], positions);
  if (!inner) return std::nullopt;
  return graph.operate("*", mat4, {side == 0 ? factor : graph.make({Op::Call, mat4, "transpose", {factor}}), *inner});
}

std::optional<std::vector<size_t>> handed_on_unchanged(const Graph& graph, const Trace& trace, Topology input,
                                                       Topology output) {
  if (input != output || trace.handed_on.size() != vertices_in(input)) return std::nullopt;
  const std::vector<GuardedStrip> strips = find_strips(trace.events, output);
  if (strips.size() != 1 || strips[0].size() != trace.handed_on.size()) return std::nullopt;
  // Where an output stands among what its vertex was handed: the same place for every vertex.
  const auto source = [&](size_t vertex, size_t n) {
    const Ids& handed = trace.handed_on[vertex];
    return static_cast<size_t>(std::ranges::find(handed, strips[0][vertex].outputs[n]) - handed.begin());
  };
  std::vector<size_t> places;
  for (size_t n = 0; n < strips[0][0].outputs.size(); ++n) places.push_back(source(0, n));
  for (size_t vertex = 0; vertex < strips[0].size(); ++vertex) {
    if (!strips[0][vertex].guard.empty() || source(vertex, 0) != 0 || graph[trace.handed_on[vertex][0]].known())
      return std::nullopt;
    for (size_t n = 1; n < places.size(); ++n) {
      if (source(vertex, n) != places[n] || places[n] == trace.handed_on[0].size()) return std::nullopt;
    }
  }
  return places;
}

}  // namespace gsb::compiler
