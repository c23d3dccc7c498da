// Rewrites a stage so that it leaves glslang nothing to decide.
//
// glslang converts operands, chooses overloads and folds constants by GLSL's rules in many places where HLSL has
// others. It does all three while it parses, so its tree and its SPIR-V hold only the wrong result, or there is none;
// and from version 14 it does not install the tree's headers. So the text is read here with HLSL's types. In what comes
// out, every conversion is a constructor, every call matches one overload exactly, most work on matrices is done by
// rows, and an operation that glslang folds wrongly has an operand that is no constant. tests/cli/test_random_hlsl.py
// checks it.
#pragma once

#include <set>

#include "impl/gl/glsl.hpp"

namespace gsb::compiler::hlsl::typed {

/// Each as its file and its number.
using Lines = std::set<std::pair<std::string, size_t>>;

/// `text` is preprocessed, and `row_major_lines` are those under #pragma pack_matrix(row_major).
/// Throws InputError, with the author's line.
Glsl explicit_hlsl(const Glsl& text, const Lines& row_major_lines);

}  // namespace gsb::compiler::hlsl::typed
