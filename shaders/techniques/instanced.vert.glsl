#include "../common/vertex_stage.glsl"
#include "../common/expand.glsl"

// Instance attributes, whose divisor is the number of elements for each primitive.
#if TRIANGLE_INPUT
layout(location = 0) in uvec3 gsb_triangle;
uint gsb_vertex_index(uint n, int i) { return i == 0 ? gsb_triangle.x : i == 1 ? gsb_triangle.y : gsb_triangle.z; }
#include "../common/input_vertices.glsl"
#if CULLS_EARLY
#include <generated/stored_cull_input>
#include "../common/early_cull.glsl"
#endif
#else
#include <generated/attributes>
#endif
#if LINE_INPUT
#include <generated/second_attributes>
#endif
#if CORNER_VERTICES
#include "../common/corner_input.glsl"
#endif

void main() {
  uint n = uint(gl_InstanceID);
#if CORNER_VERTICES
  gsb_expand_corner(n, gl_VertexID);
#else
  Primitive p;
  p.id = gsb_chunk.first_primitive + gsb_primitive_of(n);
#if TRIANGLE_INPUT
#if CULLS_EARLY
  if (gsb_is_culled(gsb_primitive_of(n), gsb_index_of(n))) {
    gsb_collapse(gsb_layer_of(gsb_index_of(n)));
    return;
  }
#endif
  p.v[0] = gsb_fetch_vertex(gsb_triangle.x);
  p.v[1] = gsb_fetch_vertex(gsb_triangle.y);
  p.v[2] = gsb_fetch_vertex(gsb_triangle.z);
#else
  p.v[0] = gsb_attributes0();
#endif
#if LINE_INPUT
  p.v[1] = gsb_attributes1();
#endif
  gsb_expand(p, n, uint(gl_VertexID));
#endif
}
