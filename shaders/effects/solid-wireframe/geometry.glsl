#include <lib/triangle.glsl>

const int ELEMENTS = 1;
const int CORNERS = 3;
const int STRIPS = 1;
const int EMITS = EMITS_ALL;

int strip_length(int strip) { return CORNERS; }
int strip_corner(int strip, int i) { return i; }

struct Element {
  vec3 p0, p1, p2;
};

int corner_vertex(int k) { return k; }

int prepare(Primitive p, int index, out Element e) {
  e = Element(p.v[0].position, p.v[1].position, p.v[2].position);
  return CORNERS;
}

vec3 corner(Element e, int k, out Varyings v) {
  v.barycentric = vec2(k == 1, k == 2);
  return pick(k, e.p0, e.p1, e.p2);
}
