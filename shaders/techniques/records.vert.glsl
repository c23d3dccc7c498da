#include "../common/vertex_stage.glsl"

layout(std430, binding = 2) restrict readonly buffer GsbRecords { Element gsb_records[]; };
#if TAGS
layout(std430, binding = 3) restrict readonly buffer GsbTags { int gsb_tags[]; };
#endif

// The static index buffer holds record * CORNERS + corner.
void main() {
  uint record = uint(gl_VertexID) / uint(CORNERS);
  int corners = CORNERS;
  int layer = 0;
#if PREFIXES
  corners = gsb_tags[record] >> 3;
#endif
#if WRITES_LAYER
  layer = gsb_tags[record] & 7;
#endif
#if LAYER_PASSES
  layer = gsb_chunk.layer;
#endif
  gsb_output_corner(gsb_records[record], int(uint(gl_VertexID) % uint(CORNERS)), corners, layer);
}
