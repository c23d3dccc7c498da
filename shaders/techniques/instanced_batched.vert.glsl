#include "../common/vertex_stage.glsl"
#include "../common/pull.glsl"

// An instance is GSB_BATCH elements. The remainder is a second draw, whose base vertex skips the whole batches.
void main() {
  uint n = gsb_chunk.first_element + uint(gl_InstanceID) * GSB_BATCH + uint(gl_VertexID) / uint(CORNERS);
  gsb_pull(n, uint(gl_VertexID) % uint(CORNERS));
}
