#include "input_vertices.glsl"
#if TRIANGLE_INPUT
layout(std430, binding = 1) restrict readonly buffer GsbInputIndices { uint gsb_input_indices[]; };
uint gsb_vertex_index(uint n, int i) { return gsb_input_indices[3u * n + uint(i)]; }
#endif

Primitive gsb_fetch_primitive(uint n) {
  Primitive p;
  p.id = gsb_chunk.first_primitive + n;
#if TRIANGLE_INPUT
  p.v[0] = gsb_fetch_vertex(gsb_vertex_index(n, 0));
  p.v[1] = gsb_fetch_vertex(gsb_vertex_index(n, 1));
  p.v[2] = gsb_fetch_vertex(gsb_vertex_index(n, 2));
#endif
#if LINE_INPUT
  p.v[0] = gsb_fetch_vertex(2u * n);
  p.v[1] = gsb_fetch_vertex(2u * n + 1u);
#endif
#if POINT_INPUT
  p.v[0] = gsb_fetch_vertex(n);
#endif
  return p;
}

// Prepares an element of the chunk and returns how many corners it emits: none past the chunk's end.
int gsb_prepare_element(uint element, out Element e, out int layer) {
  uint n = gsb_chunk.first_element + min(element, gsb_chunk.elements - 1u);
  layer = gsb_layer_of(gsb_index_of(n));
  int corners = prepare(gsb_fetch_primitive(gsb_primitive_of(n)), gsb_index_of(n), e);
  return element < gsb_chunk.elements ? corners : 0;
}
