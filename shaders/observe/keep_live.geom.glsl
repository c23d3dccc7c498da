#version 450 core
// For counting and export only: passes on the primitives of which no corner is left out.
#include <generated/types>

layout(GSB_INPUT) in;
layout(GSB_OUTPUT, max_vertices = GSB_MAX_VERTICES) out;
#include <generated/varyings_arrive>
#include <generated/plain_varyings_out>
layout(location = 15) flat in int gsb_left_out[];

void main() {
  for (int i = 0; i < GSB_MAX_VERTICES; ++i) {
    if (gsb_left_out[i] != 0) return;
  }
  for (int i = 0; i < GSB_MAX_VERTICES; ++i) {
    gl_Position = gl_in[i].gl_Position;
    gsb_write_varyings(gsb_read_varyings(i));
    EmitVertex();
  }
}
