// One of the eight faces (A, B, C) of a subdivided octahedron. Corners are numbered row by row from C, so the
// first rows of a high level's pattern are the whole pattern of a lower level.
#include <lib/shape.glsl>

int row_start(int row) { return row * (row + 1) >> 1; }

const int ELEMENTS = 8;
const int CORNERS = (level + 1) * (level + 2) / 2;
const int STRIPS = level;
const int EMITS = mixed ? EMITS_PREFIX : EMITS_ALL;

// Strip s zigzags between row s + 1 and row s.
int zigzag_corner(int strip, int i) { return row_start(strip + 1 - (i & 1)) + (i >> 1); }

struct Element {
  vec3 centre;
  float row_angle;
  vec3 a, b;  // unit vectors; C is their cross product
};

int prepare(Primitive p, int index, out Element e) {
  // The faces are (+y,+z,+x) (-y,+x,+z) (+y,-x,+z) (-y,+z,-x) (+y,+x,-z) (+y,-z,-x) (-y,-x,-z) (-y,-z,+x).
  // Bit `index` of each mask says that A is -y, that B is along x, and that B is negative.
  float a_sign = (0xCA >> index & 1) == 1 ? -1.0 : 1.0;
  bool b_is_x = (0x56 >> index & 1) == 1;
  float b_sign = (0xE4 >> index & 1) == 1 ? -1.0 : 1.0;
  vec2 spin = b_sign * vec2(cos(time), sin(time));
  mat3 axes = shape_axes(p.id) / frame.shape_scale;
  int own_level = mixed ? 1 + int(hash(~p.id) % uint(level)) : level;

  e.centre = p.v[0].position;
  e.row_angle = 1.57079633 / float(own_level);
  e.a = a_sign * axes[1];
  e.b = b_is_x ? spin.x * axes[0] - spin.y * axes[2] : spin.x * axes[2] + spin.y * axes[0];
  return row_start(own_level + 1);
}

vec3 corner(Element e, int k, out Varyings v) {
  int row = int(sqrt(float(2 * k) + 0.75) - 0.5);
  float t = float(k - row_start(row)) / float(max(row, 1));
  // A, B and C are at right angles, so the row's ends are s A + c C and s B + c C, and the arc between them has
  // the half-angle asin(s / sqrt 2). This form, unlike acos of their dot product, stays accurate near C.
  float s = sin(float(row) * e.row_angle);
  float c = cos(float(row) * e.row_angle);
  float half_chord = 0.70710678 * s;
  float middle = sqrt(1.0 - half_chord * half_chord);
  float turn = (2.0 * t - 1.0) * atan(half_chord, middle);
  // The slerp, as a turn away from the middle of the arc. At C itself the turn is 0: there is nothing to divide by.
  vec3 to_middle = (0.5 * s * (e.a + e.b) + c * cross(e.a, e.b)) / middle;
  v.normal = cos(turn) * to_middle + sin(turn) * 0.70710678 * (e.a - e.b);
  return e.centre + frame.shape_scale * v.normal;
}
