#include "../common/vertex_stage.glsl"
#include "../common/expand.glsl"

// Instance attributes, whose divisor is the number of elements for each primitive.
#if TRIANGLE_INPUT
layout(location = 0) in uvec3 gsb_triangle;
#include "../common/input_vertices.glsl"
#else
#include <generated/attributes>
#endif
#if LINE_INPUT
#include <generated/second_attributes>
#endif
#if CORNER_VERTICES
uint gsb_vertex_index(uint n, int i) { return i == 0 ? gsb_triangle.x : i == 1 ? gsb_triangle.y : gsb_triangle.z; }
#include "../common/corner_input.glsl"
#endif

void main() {
#if CORNER_VERTICES
  gsb_expand_corner(uint(gl_InstanceID), gl_VertexID);
#else
  Primitive p;
  p.id = gsb_chunk.first_primitive + gsb_primitive_of(uint(gl_InstanceID));
#if TRIANGLE_INPUT
  p.v[0] = gsb_fetch_vertex(gsb_triangle.x);
  p.v[1] = gsb_fetch_vertex(gsb_triangle.y);
  p.v[2] = gsb_fetch_vertex(gsb_triangle.z);
#else
  p.v[0] = gsb_attributes0();
#endif
#if LINE_INPUT
  p.v[1] = gsb_attributes1();
#endif
  gsb_expand(p, uint(gl_InstanceID), uint(gl_VertexID));
#endif
}
