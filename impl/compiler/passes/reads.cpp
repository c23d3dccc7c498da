#include "impl/compiler/passes/reads.hpp"

#include <algorithm>
#include <bit>

namespace gsb::compiler {
namespace {

// The vertex that one of its outputs is made from alone: most often the one whose UV it takes.
uint32_t own_vertex(const Graph& graph, const Outputs& outputs) {
  for (const Id output : outputs) {
    const uint32_t vertices = graph[output].needs & AnyVertex;
    if (std::has_single_bit(vertices)) return static_cast<uint32_t>(std::countr_zero(vertices));
  }
  return 0;
}

}  // namespace

Reads find_reads(Graph& graph, Elements elements, uint32_t input_vertices) {
  std::vector<Rewriter> counting_from;
  for (uint32_t own = 0; own < input_vertices; ++own) {
    counting_from.emplace_back(graph, [&graph, own, input_vertices](Id id) -> std::optional<Id> {
      if (graph[id].op != Op::Input) return std::nullopt;
      const auto vertex = static_cast<uint32_t>(graph[graph[id].args[0]].value.at(0));
      return graph.remake(id, {graph.integer((vertex + input_vertices - own) % input_vertices)});
    });
  }
  const size_t outputs = elements.corners[0][0].size();
  for (std::vector<Outputs>& corners : elements.corners) {
    for (Outputs& corner : corners) {
      const uint32_t own = own_vertex(graph, corner);
      corner = counting_from[own](corner);
      uint32_t needs = 0;
      for (const Id output : corner) needs |= graph[output].needs;
      for (uint32_t slot = 0; slot < input_vertices; ++slot)
        corner.insert(corner.end(), {graph.integer((own + slot) % input_vertices), graph.integer(needs >> slot & 1)});
    }
  }
  Reads reads{{}, roll(graph, elements).outputs};
  for (size_t i = outputs; i < reads.outputs.size(); i += 2)
    reads.slots.push_back({reads.outputs[i], graph.operate("==", bool_type, {reads.outputs[i + 1], graph.integer(1)})});
  reads.outputs.resize(outputs);
  return reads;
}

}  // namespace gsb::compiler
