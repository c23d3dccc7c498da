// GLSL has one order of matrices for all of a buffer's element, and HLSL has one for each member. Where they are
// mixed, each row-major matrix is stored as its column-major transpose, which has the same bytes.
#pragma once

#include <deque>

#include "impl/compiler/hlsl/typed/value.hpp"

namespace gsb::compiler::hlsl::typed {

/// Whether a buffer of that element needs it.
bool mixes_matrix_orders(const Type& element);

/// The type to store. Its structs are added to `structures`, and their text to `declarations`.
Type stored_type(const Type& element, std::deque<Structure>& structures, std::string& declarations);

/// The element that `stored` holds.
Value loaded(Frame& frame, const Value& stored, const Type& element);

/// "struct Name { ... };"
std::string struct_declaration(const Type& type);

}  // namespace gsb::compiler::hlsl::typed
