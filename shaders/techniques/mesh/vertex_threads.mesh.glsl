#include "stage.glsl"
#include <generated/mesh_output>
#include "small_pattern.glsl"

// A work group draws GSB_PER_GROUP elements. Each thread writes the vertex and the primitive of its own number.
void main() {
  uint first = gl_WorkGroupID.x * GSB_PER_GROUP;
  uint elements = min(GSB_PER_GROUP, gsb_chunk.elements - first);
  first += gsb_chunk.first_element;
  gsb_set_counts(gl_WorkGroupID.x, elements * uint(CORNERS), elements * GSB_PRIMITIVES);

  for (uint base = 0u; base < GSB_MAX_VERTICES; base += GSB_THREADS) {
    uint i = base + gl_LocalInvocationIndex;
    if (i >= elements * uint(CORNERS)) continue;
    uint n = first + i / uint(CORNERS);
    Varyings v;
    GSB_POSITION position = gsb_fetch_corner(n, int(i % uint(CORNERS)), v);
    gsb_set_vertex(i, position, v, gsb_layer_of(gsb_index_of(n)));
  }
#if ROUTES
  barrier();
#endif
  for (uint base = 0u; base < GSB_MAX_PRIMITIVES; base += GSB_THREADS) {
    uint i = base + gl_LocalInvocationIndex;
    if (i >= elements * GSB_PRIMITIVES) continue;
    uint slot = i / GSB_PRIMITIVES;
    uvec3 corners = gsb_unpack_primitive(gsb_primitives[i % GSB_PRIMITIVES]);
    gsb_set_primitive(i, slot * uint(CORNERS) + corners, gsb_layer_of(gsb_index_of(first + slot)));
  }
}
