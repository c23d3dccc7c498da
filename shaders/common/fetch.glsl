#include "input_vertices.glsl"
#if TRIANGLE_INPUT
layout(std430, binding = 1) restrict readonly buffer GsbInputIndices { uint gsb_input_indices[]; };
uint gsb_vertex_index(uint n, int i) { return gsb_input_indices[3u * n + uint(i)]; }
#endif
#if LINE_INPUT
uint gsb_vertex_index(uint n, int i) { return 2u * n + uint(i); }
#endif
#if POINT_INPUT
uint gsb_vertex_index(uint n, int i) { return n; }
#endif
#if CULLS_EARLY
#include <generated/stored_cull_input>
#include "early_cull.glsl"
#endif

Primitive gsb_fetch_primitive(uint n) {
  Primitive p;
  p.id = gsb_chunk.first_primitive + n;
  for (int i = 0; i < p.v.length(); ++i) p.v[i] = gsb_fetch_vertex(gsb_vertex_index(n, i));
  return p;
}

// Prepares an element of the chunk and returns how many corners it emits: none past the chunk's end.
int gsb_prepare_element(uint element, out Element e, out int layer) {
  uint n = gsb_chunk.first_element + min(element, gsb_chunk.elements - 1u);
  layer = gsb_layer_of(gsb_index_of(n));
#if CULLS_EARLY
  if (gsb_is_culled(gsb_primitive_of(n), gsb_index_of(n))) return 0;
#endif
  int corners = prepare(gsb_fetch_primitive(gsb_primitive_of(n)), gsb_index_of(n), e);
  return element < gsb_chunk.elements ? corners : 0;
}
