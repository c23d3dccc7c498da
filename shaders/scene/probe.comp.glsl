#version 450 core
// Writes down the effect's constants and pattern, so that the CPU can build index buffers from the same definition.
#include <interface/effect.glsl>

layout(local_size_x = 1) in;
layout(std430, binding = 0) buffer GsbWords { int gsb_words[]; };
layout(std430, binding = 1) buffer GsbElements { Element gsb_elements[]; };

// Never called: it has the compiler check the signatures of the effect's functions.
GSB_POSITION gsb_check_signatures(Primitive p, out Element e, out Varyings v) { return corner(e, prepare(p, 0, e), v); }
#if CORNER_VERTICES
int gsb_check_corner_vertex() { return corner_vertex(0); }
#endif
#if SHAPE
GSB_POSITION gsb_check_shape(Primitive p, out Varyings v) { return place_shape(p, shape_turn(p), shape_point(0, 0, CORNERS), v); }
#endif

void main() {
  // Never true. It keeps the block active, so that the driver reports the size of an Element.
  if (gsb_words[0] < 0) gsb_elements[gsb_words[1]] = gsb_elements[gsb_words[2]];

  gsb_words[0] = ELEMENTS;
  gsb_words[1] = CORNERS;
  gsb_words[2] = STRIPS;
  gsb_words[3] = EMITS;
  int next = 4;
  int vertices = 0;
  for (int strip = 0; strip < STRIPS; ++strip) {
    int count = strip_length(strip);
    gsb_words[next++] = count;
    if (count < 1 || count > GSB_MAX_VERTICES - vertices) return;
    vertices += count;
    for (int i = 0; i < count; ++i) gsb_words[next++] = strip_corner(strip, i);
  }
}
