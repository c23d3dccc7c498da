#include "stage.glsl"
#include <generated/mesh_output>
#include "meshlet_buffers.glsl"

// A work group draws one copy of one meshlet, and each shared vertex of it once.
void main() {
  uint n = gsb_chunk.first_element + gl_WorkGroupID.x;
  GsbMeshlet meshlet = gsb_meshlets[gsb_primitive_of(n)];
  int layer = gsb_layer_of(gsb_index_of(n));
  gsb_set_counts(gl_WorkGroupID.x, meshlet.vertices, meshlet.primitives);
  for (uint base = 0u; base < GSB_MAX_VERTICES; base += GSB_THREADS) {
    uint i = base + gl_LocalInvocationIndex;
    if (i >= meshlet.vertices) continue;
    Varyings v;
    GSB_POSITION position = copy_vertex(gsb_fetch_vertex(gsb_meshlet_vertices[meshlet.first_vertex + i]), gsb_index_of(n), v);
    gsb_set_vertex(i, position, v, layer);
  }
#if ROUTES
  barrier();
#endif
  for (uint base = 0u; base < GSB_MAX_PRIMITIVES; base += GSB_THREADS) {
    uint i = base + gl_LocalInvocationIndex;
    if (i < meshlet.primitives) gsb_set_primitive(i, gsb_unpack_primitive(gsb_meshlet_primitives[meshlet.first_primitive + i]), layer);
  }
}
