// Computes an operation whose arguments are known, in 32 bits as GLSL does.
#pragma once

#include "impl/compiler/graph/graph.hpp"

namespace gsb::compiler {

/// Nothing for what it does not know, and where GLSL leaves the result undefined. With `shaken` it starts from the
/// arguments' shaken values, and is a little wrong wherever a device may be.
std::optional<Numbers> fold(const Graph& graph, const Node& node, bool shaken);

}  // namespace gsb::compiler
