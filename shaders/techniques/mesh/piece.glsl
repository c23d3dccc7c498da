#include "meshlet_buffers.glsl"

// The pattern is too large for one work group, so it is cut into meshlets whose vertices are corner numbers.
// Draws one of them for the n-th element, which emits the first `primitives` of the whole pattern.
void gsb_draw_piece(uint order, uint n, uint piece, uint primitives) {
  GsbMeshlet meshlet = gsb_meshlets[piece];
  primitives = min(primitives - min(primitives, meshlet.first_primitive), meshlet.primitives);
  gsb_set_counts(order, primitives > 0u ? meshlet.vertices : 0u, primitives);
  if (primitives == 0u) return;

  int layer = gsb_layer_of(gsb_index_of(n));
  Element e;
  prepare(gsb_fetch_primitive(gsb_primitive_of(n)), gsb_index_of(n), e);
  for (uint base = 0u; base < GSB_MAX_VERTICES; base += GSB_THREADS) {
    uint i = base + gl_LocalInvocationIndex;
    if (i >= meshlet.vertices) continue;
    Varyings v;
    GSB_POSITION position = corner(e, int(gsb_meshlet_vertices[meshlet.first_vertex + i]), v);
    gsb_set_vertex(i, position, v, layer);
  }
#if ROUTES
  barrier();
#endif
  for (uint base = 0u; base < GSB_MAX_PRIMITIVES; base += GSB_THREADS) {
    uint i = base + gl_LocalInvocationIndex;
    if (i < primitives) gsb_set_primitive(i, gsb_unpack_primitive(gsb_meshlet_primitives[meshlet.first_primitive + i]), layer);
  }
}
