// HLSL's intrinsic functions . The arguments are converted to fit one overload exactly,
// and what glslang gets wrong is written out from Microsoft's definition.
#pragma once

#include "impl/compiler/hlsl/typed/value.hpp"

namespace gsb::compiler::hlsl::typed {

bool is_intrinsic(const std::string& name);

/// Nothing if there is no such intrinsic for those arguments. Throws InputError.
std::optional<Value> intrinsic_call(Frame& frame, const std::string& name, const Values& arguments);

}  // namespace gsb::compiler::hlsl::typed
