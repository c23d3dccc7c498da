#include "../common/vertex_stage.glsl"
#include "../common/pull.glsl"

// An instance is GSB_BATCH elements. The remainder is a second draw, whose base vertex skips the whole batches.
void main() {
  uint n = uint(gl_InstanceID) * GSB_BATCH + uint(gl_VertexID) / uint(CORNERS);
#if CHUNK_OFFSET
  n += gsb_chunk.first_element;
#endif
  gsb_pull(n, uint(gl_VertexID) % uint(CORNERS));
}
