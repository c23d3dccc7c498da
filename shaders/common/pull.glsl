#include "fetch.glsl"
#include "expand.glsl"
#if CORNER_VERTICES
#include "corner_input.glsl"
#endif

// Reads the input from storage buffers, and outputs corner k of the n-th element.
void gsb_pull(uint n, uint k) {
#if CULLS_EARLY
  if (gsb_is_culled(gsb_primitive_of(n), gsb_index_of(n))) {
    gsb_collapse(gsb_layer_of(gsb_index_of(n)));
    return;
  }
#endif
#if CORNER_VERTICES
  gsb_expand_corner(n, int(k));
#else
  gsb_expand(gsb_fetch_primitive(gsb_primitive_of(n)), n, k);
#endif
}
