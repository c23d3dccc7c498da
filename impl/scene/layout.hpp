// Interleaved vertex formats, for C++ and for the GLSL that reads or writes them.
#pragma once

#include <glad/gl.h>

#include "impl/effect/effect.hpp"

namespace gsb {

struct Layout {
  std::vector<Field> fields;

  [[nodiscard]] uint32_t components() const;
  /// Padded to an even number, so that storage blocks move vec2 or vec4 words rather than single floats.
  [[nodiscard]] uint32_t floats() const { return (components() + 1) / 2 * 2; }
  [[nodiscard]] uint32_t stride() const { return floats() * 4; }
  [[nodiscard]] uint32_t word_floats() const { return floats() % 4 == 0 ? 4 : 2; }
};

/// Points the attributes of `array` at binding 0, for `copies` consecutive vertices read as one.
void describe_attributes(GLuint array, const Layout& layout, uint32_t copies = 1);

GLenum draw_mode(Topology topology);
GLenum strip_mode(Topology topology);
/// The output layout of a geometry shader that emits this topology.
const char* strip_layout_name(Topology topology);

}  // namespace gsb
