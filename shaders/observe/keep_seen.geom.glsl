#version 450 core
// For counting and export only, with positions as the effect gives them: passes on the copies that their layer can see.
#include <interface/effect.glsl>

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;
#include <generated/varyings_arrive>
#include <generated/plain_varyings_out>
layout(location = 15) flat in int gsb_copy_drawn[];

void main() {
  if (gsb_is_unseen(GSB_POSITION(gl_in[0].gl_Position), GSB_POSITION(gl_in[1].gl_Position), GSB_POSITION(gl_in[2].gl_Position),
                    gsb_copy_drawn[0])) return;
  for (int i = 0; i < 3; ++i) {
    gl_Position = gl_in[i].gl_Position;
    gsb_write_varyings(gsb_read_varyings(i));
    EmitVertex();
  }
}
