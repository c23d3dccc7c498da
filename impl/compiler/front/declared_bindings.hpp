// Where an author's shaders bind their resources. gsbench binds them its own way, and an export puts them back.
#pragma once

#include "impl/compiler/front/module.hpp"
#include "impl/effect/authors_api.hpp"

namespace gsb::compiler {

/// Of a block, a texture, a sampler or an image, by its decorations.
DeclaredBinding binding_of(const cross::Compiler& module, uint32_t variable);

/// Adds those that have `layout(binding = N)`.
void add_glsl_bindings(const Module& module, DeclaredBindings& bindings);

}  // namespace gsb::compiler
