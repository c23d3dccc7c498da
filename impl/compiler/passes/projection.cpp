#include "impl/compiler/passes/projection.hpp"

namespace gsb::compiler {

std::optional<Id> take_off_projection(Graph& graph, Elements& elements) {
  constexpr Type vec3{'f', 3};
  const Id one = graph.constant({}, {1});
  const Id widened = graph.make({Op::Construct, {'f', 4}, "", {graph.make({Op::Text, vec3, "position"}), one}});
  std::optional<Id> common;
  Elements without = elements;
  for (std::vector<Outputs>& corners : without.corners) {
    for (Outputs& corner : corners) {
      // A product of matrices stays: each element works that out once, and each vertex would have to.
      Id point = corner[0];
      while (graph[point].name == "*" && graph[graph[point].args[0]].op == Op::Uniform &&
             graph[graph[point].args[0]].needs == Uniforms && graph[graph[point].args[0]].type == Type{'f', 4, 4})
        point = graph[point].args[1];
      if (point == corner[0] || graph.part(point, 3) != one) return std::nullopt;
      const Id product =
          Rewriter(graph, [&](Id id) { return id == point ? std::optional(widened) : std::nullopt; })(corner[0]);
      if (common.value_or(product) != product) return std::nullopt;
      common = product;
      corner[0] = graph.make({Op::Swizzle, vec3, "xyz", {point}});
    }
  }
  elements = std::move(without);
  return common;
}

}  // namespace gsb::compiler
