// Small changes to GLSL, for another dialect's rules or another API's conventions.
#pragma once

#include "bench/export/language/language.hpp"
#include "impl/gl/glsl_syntax.hpp"

namespace gsb {

/// The edited text, in which an edit may have put several lines into one. To delete a token takes the space after it
/// too, so \1 stands for nothing; and \2 for nothing and no space after it.
Glsl lines_of(const GlslSyntax& syntax);

/// With these statements last in main, on each way out that draws something.
Glsl ending_with(const Glsl& source, const std::vector<std::string>& statements);

/// Of a geometry shader: each vertex is emitted with the gl_Position that these statements make of its own.
Glsl before_each_emit(const Glsl& source, const std::vector<std::string>& statements);

/// For OpenGL ES, which lacks `noperspective`: such a varying is multiplied by w in the vertex shader, by the
/// statements that this returns, and divided by the interpolated w in the fragment shader.
std::vector<std::string> interpolate_without_perspective(Glsl& vertex, Glsl& fragment);

/// Only OpenGL lets a struct hold a sampler. `material.map` becomes the uniform `material_map`.
Glsl with_samplers_apart(const Glsl& source);

/// OpenGL ES has none before 3.2. The member `color` of the block `Data` becomes the varying `Data_color`.
Glsl without_varying_blocks(const Glsl& source);

/// With `std140` for the uniform blocks whose layout was the driver's to choose, and `std430` for such storage blocks.
Glsl with_standard_layouts(const Glsl& source);

/// With the dialect's first lines, and without the qualifiers that it lacks. Storage blocks, which OpenGL ES cannot
/// move, get their numbers from `slots`, or else are added to those.
Glsl in_dialect(const ShaderSource& shader, Language language, std::vector<Slot>& slots);

/// Gives the varyings that link by their locations one name. Returns whether each stage then has an output of the name
/// of each input of the next.
bool link_by_name(std::vector<ShaderSource>& shaders);

}  // namespace gsb
