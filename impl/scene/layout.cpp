#include "impl/scene/layout.hpp"

#include <algorithm>

namespace gsb {

uint32_t Layout::components() const {
  uint32_t total = 0;
  for (const Field& field : fields) total += field.components;
  return total;
}

uint32_t Layout::start_of(const std::string& name) const {
  return Layout{{fields.begin(), std::ranges::find(fields, name, &Field::name)}}.components();
}

bool Layout::has_integers() const {
  return is_raw || std::ranges::any_of(fields, [](const Field& field) { return field.scalar != 'f'; });
}

void describe_attribute(GLuint array, GLuint location, const Field& field, GLuint offset) {
  const auto size = static_cast<GLint>(field.components);
  glEnableVertexArrayAttrib(array, location);
  field.scalar == 'f'
      ? glVertexArrayAttribFormat(array, location, size, GL_FLOAT, GL_FALSE, offset)
      : glVertexArrayAttribIFormat(array, location, size, field.scalar == 'i' ? GL_INT : GL_UNSIGNED_INT, offset);
  glVertexArrayAttribBinding(array, location, 0);
}

GLenum input_mode(const Expansion& effect) {
  if (!effect.adjacency) return draw_mode(effect.input);
  return effect.input == Topology::Lines ? GL_LINES_ADJACENCY : GL_TRIANGLES_ADJACENCY;
}

std::string input_layout_name(const Expansion& effect) {
  return std::string(topology_name(effect.input)) + (effect.adjacency ? "_adjacency" : "");
}

void describe_attributes(GLuint array, const Layout& layout, uint32_t copies) {
  GLuint location = 0;
  for (uint32_t copy = 0; copy < copies; ++copy) {
    GLuint offset = copy * layout.stride();
    for (const Field& field : layout.fields) {
      describe_attribute(array, location++, field, offset);
      offset += field.components * 4;
    }
  }
}

const char* strip_layout_name(Topology topology) {
  if (topology == Topology::Points) return "points";
  return topology == Topology::Lines ? "line_strip" : "triangle_strip";
}

GLenum strip_mode(Topology topology) {
  if (topology == Topology::Points) return GL_POINTS;
  return topology == Topology::Lines ? GL_LINE_STRIP : GL_TRIANGLE_STRIP;
}

GLenum draw_mode(Topology topology) {
  if (topology == Topology::Points) return GL_POINTS;
  return topology == Topology::Lines ? GL_LINES : GL_TRIANGLES;
}

}  // namespace gsb
