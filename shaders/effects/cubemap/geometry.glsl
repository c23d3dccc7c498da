#include <lib/textured_triangle.glsl>

// Element i goes to layer i: +X, -X, +Y, -Y, +Z, -Z.
const int ELEMENTS = 6;
const int CORNERS = 3;
const int STRIPS = 1;
const int EMITS = EMITS_ALL_OR_NONE;

int strip_length(int strip) { return CORNERS; }
int strip_corner(int strip, int i) { return i; }

// Negative outside each of the four sides of the face's view.
vec4 side_distances(vec3 position, int face) {
  vec3 local = pick(face >> 1, position.xyz, position.yzx, position.zxy);
  float depth = (face & 1) == 0 ? local.x : -local.x;
  return depth + vec4(local.yz, -local.yz);
}

int prepare(Primitive p, int index, out Element e) {
  e = whole_triangle(p);
  precise vec4 best = max(side_distances(e.p0, index), max(side_distances(e.p1, index), side_distances(e.p2, index)));
  return any(lessThan(best, vec4(0.0))) ? 0 : CORNERS;
}
