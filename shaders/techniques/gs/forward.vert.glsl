#include <interface/vertex_stage.glsl>
#include <generated/attributes>

// All the work is done here, once for each shared vertex.
void main() {
  Varyings v;
  GSB_POSITION position = copy_vertex(gsb_attributes0(), 0, v);
  gsb_output(position, v, 0);
}
