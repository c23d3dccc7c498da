#version 450 core
#include <interface/api.glsl>

layout(triangles) in;
layout(GSB_OUTPUT, max_vertices = GSB_COPY_STRIP) out;
#include <generated/varyings_arrive>
#include <generated/varyings_out>

// Passes on what the vertex shader made.
void main() {
  for (int i = 0; i < GSB_COPY_STRIP; ++i) {
    gl_Position = gl_in[i % 3].gl_Position;
    gsb_write_varyings(gsb_read_varyings(i % 3));
    EmitVertex();
  }
}
