// SPIRV-Cross: from the SPIR-V of a linked stage, glslang's or DXC's, to the GLSL that a person would have written.
#pragma once

#include "impl/compiler/hlsl/mend.hpp"
#include "impl/compiler/hlsl/sampler_states.hpp"

namespace gsb::compiler::hlsl {

/// Uniforms are plain ones under their own names, `name_pair` names the samplers, and a structured buffer is a storage
/// block of its own name with the array `data`. Throws InputError, which names `file`.
std::string to_glsl(const std::vector<uint32_t>& words, const Mended& mended, const NamePair& name_pair,
                    const std::string& file);

}  // namespace gsb::compiler::hlsl
