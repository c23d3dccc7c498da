#include "stream_stage.glsl"
#include <generated/store>
layout(std430, binding = 3) restrict writeonly buffer GsbIndices { uint gsb_indices[]; };

// Pass 3 of 3: each element writes its vertices to room of its own, and its indices after those of the last one.
uint gsb_next_index;

void gsb_emit_vertex(vec4 position, Varyings v) {
  if (gsb_emitted >= gsb_max_vertices) return;
  uint stored = gsb_first_vertex() + uint(gsb_emitted++);
  gsb_store(stored, position, v, 0);
  if (++gsb_in_strip < GSB_OUTPUT_WIDTH) return;
  // Every other triangle of a strip begins with its second vertex.
  uvec3 back = GSB_OUTPUT_WIDTH == 3 && (gsb_in_strip & 1) == 0 ? uvec3(1, 2, 0) : uvec3(2, 1, 0);
#if KEEPS_FIRST
  if (back.x == 1u) back = back.yzx;
#endif
#if MOVES_PROVOKING
  back = GSB_OUTPUT_WIDTH == 3 ? back.GSB_TURN : back.xzy;
#endif
  for (int i = 3 - GSB_OUTPUT_WIDTH; i < 3; ++i) gsb_indices[gsb_next_index++] = stored - back[i];
}

void gsb_end_strip() { gsb_in_strip = 0; }

void main() {
  if (gsb_element() >= gsb_chunk.elements) return;
  uvec2 counted = uvec2(gsb_vertices[gsb_first_vertex()].gsb_position[0], gsb_vertices[gsb_first_vertex()].gsb_position[1]);
  if (counted.y == 0u) return;
  gsb_next_index = gsb_groups[gl_WorkGroupID.x].y + counted.x;
  uint n = gsb_chunk.first_element + gsb_element();
  gsb_run_stream(Element(gsb_fetch_primitive(gsb_primitive_of(n)), gsb_index_of(n)), -1);
}
