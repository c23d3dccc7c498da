// A vertex shader cannot drop a primitive, but it can make one that the rasteriser drops. This is for an element that
// emits all its corners or none, the first ones of one triangle strip, or primitives that share no corner.
// ----
layout(location = 15) flat out int gsb_left_out;  // read only when gsbench counts primitives

// Outputs corner k of an element that emits its first `corners` corners.
void gsb_output_corner(Element e, int k, int corners, int layer) {
  gsb_left_out = int(k >= corners);
#if WRITES_LAYER
  gl_Layer = layer;
#endif
#if STREAMS
  if (k >= corners) {
#else
  if (corners == 0) {
#endif
    gl_Position = vec4(0.0, 0.0, 4096.0, 2.0);  // beyond the far plane
    return;
  }
  // The rest of a strip repeats its last corner, in triangles with no area.
  Varyings v;
  GSB_POSITION position = corner(e, EMITS == EMITS_PREFIX ? min(k, corners - 1) : k, v);
  gsb_output(position, v, layer);
}
