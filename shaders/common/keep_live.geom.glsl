#version 450 core
// For counting and export only: passes on the primitives that have no collapsed vertex.
#include <generated/types>
#include <generated/constants>
#include "collapsed.glsl"

layout(GSB_INPUT) in;
layout(GSB_OUTPUT, max_vertices = GSB_MAX_VERTICES) out;
#include <generated/varyings_through>
#if PREFIXES
in gl_PerVertex {
  vec4 gl_Position;
  float gl_ClipDistance[1];
} gl_in[];
#endif

void main() {
  for (int i = 0; i < GSB_MAX_VERTICES; ++i) {
    if (gl_in[i].gl_Position == GSB_COLLAPSED) return;
  }
  for (int i = 0; i < GSB_MAX_VERTICES; ++i) {
    gl_Position = gl_in[i].gl_Position;
    gsb_write_varyings(gsb_read_varyings(i));
    EmitVertex();
  }
}
