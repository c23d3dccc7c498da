// Rules that never change a value, and that give one spelling to what a front end spells in several ways.
#pragma once

#include "impl/compiler/graph/graph.hpp"

namespace gsb::compiler {

/// Another node with the same value, if there is a simpler one. It may also tidy `node` itself.
std::optional<Id> simplify(Graph& graph, Node& node);

/// The components that a Swizzle picks.
std::vector<uint32_t> picked_by(const Node& swizzle);

}  // namespace gsb::compiler
