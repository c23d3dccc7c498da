// Interleaved vertex formats, for C++ and for the GLSL that reads or writes them.
#pragma once

#include <glad/gl.h>

#include "impl/effect/effect.hpp"

namespace gsb {

struct Layout {
  std::vector<Field> fields;
  bool is_raw = false;  // a shader that pulls it reads unsigned words, whatever its fields

  [[nodiscard]] uint32_t components() const;
  /// In words.
  [[nodiscard]] uint32_t start_of(const std::string& name) const;
  /// Padded to an even number, so that storage blocks move vec2 or vec4 words rather than single floats.
  [[nodiscard]] uint32_t floats() const { return (components() + 1) / 2 * 2; }
  [[nodiscard]] uint32_t stride() const { return floats() * 4; }
  [[nodiscard]] uint32_t word_floats() const { return floats() % 4 == 0 ? 4 : 2; }
  /// Then its words are unsigned, since a device may flush a float that holds a small integer's bits.
  [[nodiscard]] bool has_integers() const;
  /// The first attribute location after its own.
  [[nodiscard]] uint32_t first_free() const { return std::max(4U, static_cast<uint32_t>(fields.size())); }
};

/// Points the attributes of `array` at binding 0, for `copies` consecutive vertices read as one.
void describe_attributes(GLuint array, const Layout& layout, uint32_t copies = 1);

/// Of one attribute, with integers kept as they are.
void describe_attribute(GLuint array, GLuint location, const Field& field, GLuint offset);

/// How a geometry shader takes the effect's input, as a draw mode and as a layout.
GLenum input_mode(const Expansion& effect);
std::string input_layout_name(const Expansion& effect);
GLenum draw_mode(Topology topology);
GLenum strip_mode(Topology topology);
/// The output layout of a geometry shader that emits this topology.
const char* strip_layout_name(Topology topology);

}  // namespace gsb
