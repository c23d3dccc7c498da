#include "stage.glsl"
#include <generated/mesh_output>
#include "meshlet_buffers.glsl"
#include "payload.glsl"

#if CLIP_SPACE
shared vec4 gsb_positions[GSB_MAX_VERTICES];
#else
shared uint gsb_beyond[GSB_MAX_VERTICES];  // a bit for each side of the view that the vertex lies beyond
#endif
shared uint gsb_kept[GSB_MAX_PRIMITIVES];
shared uint gsb_kept_count;

// A work group draws a meshlet that the task stage kept, without the triangles that its layer does not see.
void main() {
  uint n = gsb_survivors.items[gl_WorkGroupID.x];
  GsbMeshlet meshlet = gsb_meshlets[gsb_primitive_of(n)];
  int layer = gsb_layer_of(gsb_index_of(n));
  const uint rounds = (GSB_MAX_VERTICES + GSB_THREADS - 1u) / GSB_THREADS;
  GSB_POSITION positions[rounds];
  Varyings varyings[rounds];
  if (gl_LocalInvocationIndex == 0u) gsb_kept_count = 0u;
  for (uint turn = 0u; turn < rounds; ++turn) {
    uint i = turn * GSB_THREADS + gl_LocalInvocationIndex;
    if (i >= meshlet.vertices) continue;
    positions[turn] = copy_vertex(gsb_fetch_vertex(gsb_meshlet_vertices[meshlet.first_vertex + i]), gsb_index_of(n), varyings[turn]);
#if CLIP_SPACE
    gsb_positions[i] = positions[turn];
#else
    uvec4 beyond = uvec4(lessThan(gsb_side_distances(positions[turn], layer), vec4(0.0)));
    gsb_beyond[i] = beyond.x | beyond.y << 1 | beyond.z << 2 | beyond.w << 3;
#endif
  }
  barrier();

  for (uint i = gl_LocalInvocationIndex; i < meshlet.primitives; i += GSB_THREADS) {
    uint bits = gsb_meshlet_primitives[meshlet.first_primitive + i];
    uvec3 t = gsb_unpack_primitive(bits);
#if CLIP_SPACE
    bool seen = !gsb_is_unseen(gsb_positions[t.x], gsb_positions[t.y], gsb_positions[t.z], gsb_index_of(n));
#else
    bool seen = (gsb_beyond[t.x] & gsb_beyond[t.y] & gsb_beyond[t.z]) == 0u;
#endif
    if (seen) gsb_kept[atomicAdd(gsb_kept_count, 1u)] = bits;
  }
  barrier();

  uint kept = gsb_kept_count;
  gsb_set_counts(gsb_survivors.task * GSB_GROUPS_A_TASK + gl_WorkGroupID.x, meshlet.vertices, kept);
  for (uint turn = 0u; turn < rounds; ++turn) {
    uint i = turn * GSB_THREADS + gl_LocalInvocationIndex;
    if (i < meshlet.vertices) gsb_set_vertex(i, positions[turn], varyings[turn], layer);
  }
#if ROUTES
  barrier();
#endif
  for (uint base = 0u; base < GSB_MAX_PRIMITIVES; base += GSB_THREADS) {
    uint i = base + gl_LocalInvocationIndex;
    if (i < kept) gsb_set_primitive(i, gsb_unpack_primitive(gsb_kept[i]), layer);
  }
}
