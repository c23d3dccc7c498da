#include "../common/vertex_stage.glsl"
#include "../common/fetch.glsl"
#include "../common/expand.glsl"

// The static index buffer holds element * CORNERS + corner, so shared corners hit the post-transform cache.
void main() {
  uint n = gsb_chunk.first_element + uint(gl_VertexID) / uint(CORNERS);
  gsb_expand(gsb_fetch_primitive(gsb_primitive_of(n)), n, uint(gl_VertexID) % uint(CORNERS));
}
