// A program through glslang and SPIRV-Cross. Both functions throw Unsupported.
#pragma once

#include "bench/export/language/language.hpp"

namespace gsb {

/// For a dialect that lacks something of the text, such as an implicit conversion. Uniforms stay loose.
Translation cross_for_opengl(const std::vector<ShaderSource>& shaders, std::vector<Slot> storage_slots,
                             Language language);

/// For Vulkan, Direct3D or Metal. `program` has the values of the loose uniforms.
Translation cross_for_others(const std::vector<ShaderSource>& shaders, const Frame& frame, const FrameProgram& program,
                             const DeclaredBindings& kept, Language language);

}  // namespace gsb
