// Where HLSL has its resources, and how Direct3D packs its constant buffers. An export keeps both.
#pragma once

#include "impl/compiler/hlsl/unit.hpp"
#include "impl/effect/authors_api.hpp"

namespace gsb::compiler::hlsl {

/// A shader resource view counts as a texture. Samplers are left out, and so is the layout of a constant buffer with a
/// member whose size cannot be told. With `packs_rows`, matrices are row_major unless they say otherwise.
void add_declared_bindings(const Unit& unit, bool packs_rows, DeclaredBindings& bindings);

}  // namespace gsb::compiler::hlsl
