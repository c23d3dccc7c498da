#include <interface/vertex_stage.glsl>
#include <generated/attributes>
layout(location = 15) flat out int gsb_copy_drawn;  // read only when gsbench counts primitives

// The mesh under its own indices, with one instance for each copy. Clipping drops what a layer does not see.
void main() {
  int copy = gsb_index_of(uint(gl_InstanceID));
  Varyings v;
  GSB_POSITION position = copy_vertex(gsb_attributes0(), copy, v);
  gsb_output(position, v, gsb_layer_of(copy));
  gsb_copy_drawn = copy;
}
