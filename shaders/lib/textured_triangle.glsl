// An element that is the input triangle itself, with its UVs.
#include "triangle.glsl"

struct Element {
  vec3 p0, p1, p2;
  vec2 uv0, uv1, uv2;
};

Element whole_triangle(Primitive p) {
  return Element(p.v[0].position, p.v[1].position, p.v[2].position, p.v[0].uv, p.v[1].uv, p.v[2].uv);
}

vec3 corner(Element e, int k, out Varyings v) {
  v.uv = pick(k, e.uv0, e.uv1, e.uv2);
  return pick(k, e.p0, e.p1, e.p2);
}
