#include <lib/triangle.glsl>

// Corners 0 to 2 are the base. The tip is corners 3 to 5, because it has another UV on each side.
const int ELEMENTS = 1;
const int CORNERS = 6;
const int STRIPS = 3;
const int EMITS = EMITS_ALL;

// The sides (0, 3, 1) and (1, 4, 2), then the side (5, 0, 2) and the base in one strip.
int strip_length(int strip) { return strip == 2 ? 4 : 3; }
int strip_corner(int strip, int i) {
  if (strip == 2) return i == 0 ? 5 : i == 1 ? 0 : 4 - i;
  return strip + (i == 1 ? 3 : i >> 1);
}

struct Element {
  vec3 p0, p1, p2, tip;
  vec2 uv0, uv1, uv2;
};

int corner_vertex(int k) { return k < 3 ? k : -1; }

int prepare(Primitive p, int index, out Element e) {
  vec3 positions = p.v[0].position + p.v[1].position + p.v[2].position;
  vec3 normals = p.v[0].normal + p.v[1].normal + p.v[2].normal;
  vec3 tip = (positions + height * normals) * (1.0 / 3.0);
  e = Element(p.v[0].position, p.v[1].position, p.v[2].position, tip, p.v[0].uv, p.v[1].uv, p.v[2].uv);
  return CORNERS;
}

vec3 corner(Element e, int k, out Varyings v) {
  bool tip = corner_vertex(k) < 0;
  int side = tip ? k - 3 : k;
  v.uv = pick(side, e.uv0, e.uv1, e.uv2);
  v.tip = float(tip);
  return tip ? e.tip : pick(side, e.p0, e.p1, e.p2);
}
