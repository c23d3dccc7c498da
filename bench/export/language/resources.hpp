// Gives shaders back the kinds of resources that their author declared, and that OpenGL does not have.
#pragma once

#include "impl/effect/authors_api.hpp"
#include "impl/gl/glsl.hpp"

namespace gsb {

/// Vulkan's GLSL: with push constants, with textures apart from their samplers, and with a block for each of HLSL's
/// constant buffers. The offsets in those blocks are still GLSL's.
Glsl with_authors_resources(const Glsl& source, const DeclaredBindings& bindings);

}  // namespace gsb
