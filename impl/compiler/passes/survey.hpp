// Follows each attribute and uniform to gl_Position, in a sketch of the trace.
#pragma once

#include "impl/compiler/flow.hpp"
#include "impl/compiler/passes/trace.hpp"

namespace gsb::compiler {

/// Not even a sketch can be made of every program; then nothing is known.
Flow survey(Graph& graph, const Stages& stages, UniformReader& uniforms, const std::vector<Field>& attributes);

}  // namespace gsb::compiler
