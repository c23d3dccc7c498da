#include <lib/hash.glsl>
#include <lib/triangle.glsl>

// Corners come in left and right pairs from the root up, and the last is the tip.
const int ELEMENTS = 1;
const int CORNERS = 2 * segments + 1;
const int STRIPS = 1;
const int EMITS = lod ? EMITS_PREFIX : cull > 0.0 ? EMITS_ALL_OR_NONE : EMITS_ALL;

int strip_length(int strip) { return CORNERS; }
int strip_corner(int strip, int i) { return i; }

struct Element {
  vec3 root;
  float step_length;  // of one segment, as a share of the blade
  vec3 up;
  float tone;
  vec3 across;
  vec3 lean;
};

int prepare(Primitive p, int index, out Element e) {
  uint state = p.id;
  if (random(state) < cull) return 0;

  precise vec3 root = (p.v[0].position + p.v[1].position + p.v[2].position) * (1.0 / 3.0);
  int own_segments = segments;
  if (lod) {
    // From all the segments at the near side of the unit ball to one at the far side.
    precise float depth = root.x * frame.forward.x + root.y * frame.forward.y + root.z * frame.forward.z;
    precise float wanted = float(segments) * (0.5 - 0.5 * depth);
    own_segments = clamp(int(ceil(wanted)), 1, segments);
  }

  vec3 normal = face_normal(p.v[0].position, p.v[1].position, p.v[2].position);
  vec3 edge = unit_or_zero(p.v[1].position - p.v[0].position);
  float own_height = height * (0.5 + 0.5 * random(state));
  float facing = 6.28318531 * random(state);
  vec3 across = cos(facing) * edge + sin(facing) * cross(normal, edge);
  float gust = wind * sin(2.0 * time + 3.0 * root.x + 2.0 * root.z);

  e.root = root;
  e.step_length = 1.0 / float(own_segments);
  e.up = own_height * normal;
  e.across = 0.5 * width * across;
  e.lean = own_height * (bend * random(state) * cross(normal, across) + vec3(gust, 0.0, 0.0));
  e.tone = random(state);
  return 2 * own_segments + 1;
}

vec3 corner(Element e, int k, out Varyings v) {
  float t = float(k >> 1) * e.step_length;
  v.along = t;
  v.tone = e.tone;
  return e.root + t * (e.up + t * e.lean) + ((k & 1) == 0 ? t - 1.0 : 1.0 - t) * e.across;
}
