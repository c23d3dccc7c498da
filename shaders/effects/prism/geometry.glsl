#include <lib/triangle.glsl>

// Corners 0 to 2 are the input triangle, and 3 to 5 its lifted copy.
const int ELEMENTS = 1;
const int CORNERS = 6;
const int STRIPS = 2;
const int EMITS = EMITS_ALL;

// The top, then the walls in one strip: 3 0 4 1 5 2 3 0.
int strip_length(int strip) { return strip == 0 ? 3 : 8; }
int strip_corner(int strip, int i) { return strip == 0 ? 3 + i : (i >> 1) % 3 + 3 * (1 - (i & 1)); }

struct Element {
  vec3 p0, p1, p2, lift;
  vec2 uv0, uv1, uv2;
};

int corner_vertex(int k) { return k < 3 ? k : -1; }

int prepare(Primitive p, int index, out Element e) {
  vec3 lift = height * face_normal(p.v[0].position, p.v[1].position, p.v[2].position);
  e = Element(p.v[0].position, p.v[1].position, p.v[2].position, lift, p.v[0].uv, p.v[1].uv, p.v[2].uv);
  return CORNERS;
}

vec3 corner(Element e, int k, out Varyings v) {
  bool top = corner_vertex(k) < 0;
  int side = top ? k - 3 : k;
  v.uv = pick(side, e.uv0, e.uv1, e.uv2);
  v.lift = float(top);
  return pick(side, e.p0, e.p1, e.p2) + (top ? e.lift : vec3(0.0));
}
