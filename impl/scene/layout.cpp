#include "impl/scene/layout.hpp"

namespace gsb {

uint32_t Layout::components() const {
  uint32_t total = 0;
  for (const Field& field : fields) total += field.components;
  return total;
}

void describe_attributes(GLuint array, const Layout& layout, uint32_t copies) {
  GLuint location = 0;
  for (uint32_t copy = 0; copy < copies; ++copy) {
    GLuint offset = copy * layout.stride();
    for (const Field& field : layout.fields) {
      glEnableVertexArrayAttrib(array, location);
      glVertexArrayAttribFormat(array, location, static_cast<GLint>(field.components), GL_FLOAT, GL_FALSE, offset);
      glVertexArrayAttribBinding(array, location++, 0);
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
