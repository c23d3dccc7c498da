#include <interface/vertex_stage.glsl>
#include <generated/attributes>
#if OBSERVED
layout(location = 15) flat out int gsb_copy_drawn;
#endif

// The mesh under its own indices, with one instance for each copy.
void main() {
#if LAYER_PASSES
  int copy = gsb_index_of(uint(gl_InstanceID));
#else
  int copy = ELEMENTS == 1 ? 0 : GSB_COPY;
#endif
  Varyings v;
  GSB_POSITION position = copy_vertex(gsb_attributes0(), copy, v);
  gsb_output(position, v, gsb_layer_of(copy));
#if OBSERVED
  gsb_copy_drawn = copy;
#endif
}
