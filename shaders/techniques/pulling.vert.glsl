#include "../common/vertex_stage.glsl"
#include "../common/pull.glsl"

// The static index buffer holds element * CORNERS + corner, so shared corners hit the post-transform cache.
void main() {
  uint n = uint(gl_VertexID) / uint(CORNERS);
#if CHUNK_OFFSET
  n += gsb_chunk.first_element;
#endif
  gsb_pull(n, uint(gl_VertexID) % uint(CORNERS));
}
