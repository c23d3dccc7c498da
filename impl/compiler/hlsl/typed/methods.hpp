// The methods of textures, buffers and streams. glslang checks their arguments.
#pragma once

#include "impl/compiler/hlsl/typed/value.hpp"

namespace gsb::compiler::hlsl::typed {

/// Throws InputError.
Value method_call(Frame& frame, const Value& object, const std::string& name, Values arguments);

}  // namespace gsb::compiler::hlsl::typed
