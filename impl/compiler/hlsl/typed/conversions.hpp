// Conversions, casts, constructors and initialiser lists, written out one component or row at a time.
// Each function throws InputError for what HLSL does not allow.
#pragma once

#include "impl/compiler/hlsl/typed/value.hpp"

namespace gsb::compiler::hlsl::typed {

/// As an assignment or an argument converts it.
Value converted(Frame& frame, const Value& value, const Type& to);
/// The same shape, of another scalar.
Value converted(Frame& frame, const Value& value, Scalar to);

/// `(to)value`, which also works between structs, arrays and numbers.
Value cast(Frame& frame, const Value& value, const Type& to);

/// `type(arguments)`.
Value constructed(Frame& frame, const Type& type, const Values& arguments);

/// The initialiser for a list whose inner braces have been dropped, since they mean nothing. Its text may have braces.
/// An array of no length gets one.
Value initialiser(Frame& frame, Type& type, const Values& list);

/// Its scalars, in order. The first has the setup of all.
Values scalars_of(Frame& frame, const Value& value);

}  // namespace gsb::compiler::hlsl::typed
