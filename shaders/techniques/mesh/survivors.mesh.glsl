#include "stage.glsl"
#include <generated/mesh_output>
#include "small_pattern.glsl"
#include "payload.glsl"

// A work group draws GSB_PER_GROUP of the elements that the task stage kept.
void main() {
  uint first = gl_WorkGroupID.x * GSB_PER_GROUP;
  uint elements = min(GSB_PER_GROUP, gsb_survivors.count - first);
  uint start = gsb_survivors.starts[first];
  gsb_set_counts(gsb_survivors.task * GSB_GROUPS_A_TASK + gl_WorkGroupID.x, elements * uint(CORNERS),
                 gsb_survivors.starts[first + elements] - start);

  for (uint base = 0u; base < GSB_MAX_VERTICES; base += GSB_THREADS) {
    uint i = base + gl_LocalInvocationIndex;
    if (i >= elements * uint(CORNERS)) continue;
    uint n = gsb_survivors.items[first + i / uint(CORNERS)];
    Element e;
    prepare(gsb_fetch_primitive(gsb_primitive_of(n)), gsb_index_of(n), e);
    Varyings v;
    GSB_POSITION position = corner(e, int(i % uint(CORNERS)), v);
    gsb_set_vertex(i, position, v, gsb_layer_of(gsb_index_of(n)));
  }
#if ROUTES
  barrier();
#endif
  for (uint base = 0u; base < GSB_MAX_PRIMITIVES; base += GSB_THREADS) {
    uint i = base + gl_LocalInvocationIndex;
    uint slot = i / GSB_PRIMITIVES;
    if (slot >= elements) continue;
    if (EMITS == EMITS_PREFIX) {
      uint place = gsb_survivors.starts[first + slot] + i % GSB_PRIMITIVES;
      if (place >= gsb_survivors.starts[first + slot + 1u]) continue;
      i = place - start;
    }
    uvec3 corners = gsb_unpack_primitive(gsb_primitives[(base + gl_LocalInvocationIndex) % GSB_PRIMITIVES]);
    gsb_set_primitive(i, slot * uint(CORNERS) + corners, gsb_layer_of(gsb_index_of(gsb_survivors.items[first + slot])));
  }
}
