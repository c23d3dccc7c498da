#include <lib/hash.glsl>

const int ELEMENTS = split * split;
const int CORNERS = 4;
const int STRIPS = 1;
const int EMITS = EMITS_ALL_OR_NONE;

int strip_length(int strip) { return CORNERS; }
int strip_corner(int strip, int i) { return i; }

struct Element {
  vec3 centre;
  vec4 color;
};

// The centroid of one of the split x split triangles, as weights of the three vertices. Row r, counted from the
// first vertex, has 2r + 1 triangles that point alternately towards it and away.
vec3 centroid_weights(int index) {
  int row = int(sqrt(float(index) + 0.5));
  int place = index - row * row;
  int away = place & 1;
  int down = 3 * row + 2 - away;
  int across = 3 * (place >> 1) + 1 + away;
  return vec3(3 * split - down, down - across, across) * (1.0 / float(3 * split));
}

vec3 drift(vec2 uv) {
  vec3 a = (uv.x + vec3(0.0, 2.3, 5.7)) * frequency;
  vec3 b = (uv.y + vec3(7.3, 9.7, 12.3)) * frequency;
  return sin(5.731 * a.yzx) * sin(3.756 * a.zxy) * sin(2.786 * a) + sin(7.731 * b.yzx) * sin(5.756 * b.zxy) * sin(3.786 * b);
}

// The weighted mean of an attribute. Unsplit, the weights are equal and one multiplication does.
#define MEAN(field) (split == 1 ? (p.v[0].field + p.v[1].field + p.v[2].field) * (1.0 / 3.0) : w.x * p.v[0].field + w.y * p.v[1].field + w.z * p.v[2].field)

int prepare(Primitive p, int index, out Element e) {
  vec3 w = centroid_weights(index);
  precise float u = MEAN(uv.x);
  precise float life = u + (2.0 * ramp - 1.0);
  if (life <= 0.0 || life >= 1.0) return 0;  // exactly where the fade is 0

  float fade = smoothstep(0.0, 0.1, life) * (1.0 - smoothstep(0.1, 1.0, life));
  uint state = p.id * uint(ELEMENTS) + uint(index);
  e.centre = MEAN(position) + life * motion * (spread * random_direction(state) + drift(vec2(u, MEAN(uv.y))));
  e.color = vec4(MEAN(color) * brightness, fade) * vec4(tint_r, tint_g, tint_b, tint_a);
  return CORNERS;
}

vec3 corner(Element e, int k, out Varyings v) {
  v.uv = vec2(k & 1, k >> 1);
  v.color = e.color;
  vec2 offset = (v.uv - 0.5) * size;
  return e.centre + offset.x * frame.right + offset.y * frame.up;
}
