#version 450 core
// Writes the vertices of each surviving element.
#include "compaction.glsl"

#include <generated/stored_vertex>
layout(std430, binding = 2) restrict writeonly buffer GsbVertices { GsbStoredVertex gsb_vertices[]; };
#if SIZES_VARY
layout(std430, binding = 3) restrict writeonly buffer GsbIndices { uint gsb_indices[]; };
#endif

void main() {
  Element e;
  int layer;
  int corners = gsb_prepare_element(gsb_element(), e, layer);
  GsbRoom start = gsb_reserve(corners);
  if (corners == 0) return;

#if SIZES_VARY
  uint first = start.x;
  uint indices = gsb_pattern.prefix_indices[corners];
  for (uint i = gsb_lane(); i < indices; i += GSB_LANES) gsb_indices[start.y + i] = first + gsb_pattern.indices[i];
#else
  // Every element takes the same room, so a static index buffer serves, and this loop's bound is a constant.
  uint first = start * uint(CORNERS);
  corners = CORNERS;
#endif
  for (uint k = gsb_lane(); k < uint(corners); k += GSB_LANES) {
    Varyings v;
    vec3 position = corner(e, int(k), v);
    gsb_vertices[first + k] = gsb_pack(position, v, layer);
  }
}
