#include "../common/vertex_stage.glsl"
#include "../common/pull.glsl"

// The static index buffer holds element * CORNERS + corner, so shared corners hit the post-transform cache.
void main() {
  uint n = gsb_chunk.first_element + uint(gl_VertexID) / uint(CORNERS);
  gsb_pull(n, uint(gl_VertexID) % uint(CORNERS));
}
