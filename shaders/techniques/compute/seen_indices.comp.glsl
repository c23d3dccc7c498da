#version 450 core
#include <interface/effect.glsl>
#include <interface/input.glsl>
#include "copy_commands.glsl"
layout(std430, binding = 2) restrict writeonly buffer GsbIndices { uint gsb_indices[]; };

layout(local_size_x = GSB_GROUP_SIZE) in;

const uint gsb_copies = GSB_COPIES_AT_ONCE;
shared uint gsb_seen[gsb_copies];  // how many triangles of the group; then where they start

#if DROPS_UNSEEN
// The effect leaves this to clipping.
bool gsb_is_in_view(Element e) {
  Varyings unused;
  vec4 nearest = vec4(-1.0);  // to each side of the view, from without
  for (int k = 0; k < 3; ++k) {
    vec4 clip = gsb_project(corner(e, k, unused), 0);
    nearest = max(nearest, clip.w + vec4(clip.xy, -clip.xy));
  }
  return !any(lessThan(nearest, vec4(0.0)));
}

#endif
// Writes the indices of the triangles that each copy's layer sees, with one atomic append a copy for the whole group.
void main() {
  uint triangles = gsb_chunk.primitives;
  uint triangle = (gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x) * gl_WorkGroupSize.x + gl_LocalInvocationIndex;
  uint own = gl_LocalInvocationIndex;
  for (uint copy = own; copy < gsb_copies; copy += gl_WorkGroupSize.x) gsb_seen[copy] = 0u;
  barrier();

  Primitive p = gsb_fetch_primitive(min(triangle, triangles - 1u));
  int places[gsb_copies];
  for (uint copy = 0u; copy < gsb_copies; ++copy) {
    Element e;
    bool seen = prepare(p, int(GSB_FIRST_COPY + copy), e) > 0 && triangle < triangles;
#if DROPS_UNSEEN
    seen = seen && gsb_is_in_view(e);
#endif
    places[copy] = seen ? int(atomicAdd(gsb_seen[copy], 3u)) : -1;
  }
  barrier();

  for (uint copy = own; copy < gsb_copies; copy += gl_WorkGroupSize.x) {
    gsb_seen[copy] = copy * 3u * triangles + atomicAdd(gsb_commands[copy].count, gsb_seen[copy]);
    if (triangle >= gl_WorkGroupSize.x) continue;
    gsb_commands[copy].instances = 1u;
    gsb_commands[copy].first_index = copy * 3u * triangles;
#if BASE_INSTANCE
    gsb_commands[copy].base_instance = gsb_chunk.first_element + copy;
#endif
  }
  barrier();

  uvec3 corners;
  for (int i = 0; i < 3; ++i) corners[i] = gsb_vertex_index(min(triangle, triangles - 1u), i);
#if MOVES_PROVOKING
  corners = corners.GSB_TURN;
#endif
  for (uint copy = 0u; copy < gsb_copies; ++copy) {
    if (places[copy] < 0) continue;
    for (int i = 0; i < 3; ++i) gsb_indices[gsb_seen[copy] + uint(places[copy] + i)] = corners[i];
  }
}
