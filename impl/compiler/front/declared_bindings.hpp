// Where an author's shaders bind their resources. gsbench binds them its own way, and an export puts them back.
#pragma once

#include "impl/compiler/front/module.hpp"
#include "impl/effect/authors_api.hpp"
#include "impl/gl/glsl.hpp"

namespace gsb::compiler {

/// Of a block, a texture, a sampler or an image, by its decorations.
DeclaredBinding binding_of(const cross::Compiler& module, uint32_t variable);

/// Adds those that have `layout(binding = N)` in the preprocessed `text`. glslang gives the others binding 0.
void add_glsl_bindings(const Module& module, const Glsl& text, DeclaredBindings& bindings);

}  // namespace gsb::compiler
