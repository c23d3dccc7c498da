#include <lib/textured_triangle.glsl>

const int ELEMENTS = 1;
const int CORNERS = 3;
const int STRIPS = 1;
const int EMITS = EMITS_ALL;

int strip_length(int strip) { return CORNERS; }
int strip_corner(int strip, int i) { return i; }

int corner_vertex(int k) { return k; }

int prepare(Primitive p, int index, out Element e) {
  e = whole_triangle(p);
  return CORNERS;
}
