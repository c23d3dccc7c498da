#include "../common/vertex_stage.glsl"
#include <generated/stored_attributes>

void main() {
  Varyings v;
#if FIXED_VARYINGS
  // `fixed` varyings follow from the corner's number. The rest of this call is overwritten, and compiled away.
  Element unused;
  corner(unused, int(uint(gl_VertexID) % uint(CORNERS)), v);
#endif
#if LAYER_PASSES
  int layer = gsb_chunk.layer;
#else
  int layer = 0;
#endif
  vec3 position;
  gsb_read_stored(position, v, layer);
  gsb_output(position, v, layer);
}
