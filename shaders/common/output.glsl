#include <generated/varyings_out>
#if COLLAPSES
#include "collapsed.glsl"
#if PREFIXES
out gl_PerVertex {
  vec4 gl_Position;
  float gl_ClipDistance[1];
};
#endif
#endif

// Writes every output: in a geometry shader all of them are undefined after each EmitVertex.
void gsb_output(vec3 position, Varyings v, int layer) {
  gl_Position = frame.output_from_world[layer] * vec4(position, 1.0);
  gsb_write_varyings(v);
#if WRITES_LAYER
  gl_Layer = layer;
#endif
}

#if COLLAPSES

void gsb_collapse(int layer) {
  gl_Position = GSB_COLLAPSED;
#if PREFIXES
  gl_ClipDistance[0] = -1.0;
#endif
#if WRITES_LAYER
  gl_Layer = layer;
#endif
}
#endif

// Outputs corner k of an element that emits its first `corners` corners.
void gsb_output_corner(Element e, int k, int corners, int layer) {
#if COLLAPSES
  // A test without k is one that a compiler can join to the effect's own.
  if (EMITS == EMITS_PREFIX ? k >= corners : corners == 0) {
    gsb_collapse(layer);
    return;
  }
#if PREFIXES
  // A primitive just past the prefix also has live corners. They lie exactly on this clip plane, so clipping
  // leaves nothing of it. (A NaN position would be shorter, but its result is undefined.)
  gl_ClipDistance[0] = 0.0;
#endif
#endif
  Varyings v;
  vec3 position = corner(e, k, v);
  gsb_output(position, v, layer);
}
