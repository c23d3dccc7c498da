// SPIR-V's instructions that only compute, as nodes.
#pragma once

#include "impl/compiler/passes/values.hpp"

namespace gsb::compiler {

/// `operands` begin with the result's type and number. Throws NotProven for an instruction that it does not know.
Value compute_value(Graph& graph, const Module& module, spv::Op op, Words operands,
                    const std::function<Value(uint32_t)>& value_of);

}  // namespace gsb::compiler
