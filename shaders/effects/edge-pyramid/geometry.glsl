#include <lib/triangle.glsl>

// Corners 0 to 2 are the base, and 3 is the tip.
const int ELEMENTS = 1;
const int CORNERS = 4;
const int STRIPS = 3;
const int EMITS = EMITS_ALL;

// The strip 0 3 1 2 is the first two sides, then come 2 3 0 and the base 2 1 0, whose winding lets it join no side.
int strip_length(int strip) { return strip == 0 ? 4 : 3; }
int strip_corner(int strip, int i) { return (strip == 0 ? 0x2130 : strip == 1 ? 0x032 : 0x012) >> (4 * i) & 3; }

struct Element {
  vec3 p0, p1, p2, tip;
  vec2 uv0, uv1, uv2, tip_uv;
};

float squared_distance(vec3 a, vec3 b) {
  precise vec3 d = b - a;
  precise float sum = d.x * d.x + d.y * d.y + d.z * d.z;
  return sum;
}

int corner_vertex(int k) { return k < 3 ? k : -1; }

int prepare(Primitive p, int index, out Element e) {
  e.p0 = p.v[0].position;
  e.p1 = p.v[1].position;
  e.p2 = p.v[2].position;
  e.uv0 = p.v[0].uv;
  e.uv1 = p.v[1].uv;
  e.uv2 = p.v[2].uv;
  float d01 = squared_distance(e.p0, e.p1);
  float d12 = squared_distance(e.p1, e.p2);
  float d20 = squared_distance(e.p2, e.p0);
  int longest = d01 >= max(d12, d20) ? 0 : d20 >= d12 ? 2 : 1;
  e.tip = 0.5 * pick(longest, e.p0 + e.p1, e.p1 + e.p2, e.p2 + e.p0) + height * face_normal(e.p0, e.p1, e.p2);
  e.tip_uv = 0.5 * pick(longest, e.uv0 + e.uv1, e.uv1 + e.uv2, e.uv2 + e.uv0);
  return CORNERS;
}

vec3 corner(Element e, int k, out Varyings v) {
  bool tip = corner_vertex(k) < 0;
  v.uv = tip ? e.tip_uv : pick(k, e.uv0, e.uv1, e.uv2);
  v.tip = float(tip);
  return tip ? e.tip : pick(k, e.p0, e.p1, e.p2);
}
