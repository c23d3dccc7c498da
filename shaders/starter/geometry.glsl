// The geometry, written once. Every technique calls these functions, each from its own stage.
#include <lib/hash.glsl>

// Each input primitive spawns this many elements.
const int ELEMENTS = 1;

// The pattern: an element's corners, and the strips that join them. Corner 0 is the star's centre; the others go
// round it, valley and tip in turn. Each ray is one strip: valley, tip, centre, next valley.
const int CORNERS = 1 + 2 * rays;
const int STRIPS = rays;
int strip_length(int strip) { return 4; }
int strip_corner(int strip, int i) { return i == 2 ? 0 : 1 + (2 * strip + min(i, 2)) % (2 * rays); }

// EMITS_ALL is fastest. EMITS_ALL_OR_NONE lets prepare() cull, and EMITS_PREFIX lets it stop part of the way.
const int EMITS = EMITS_ALL_OR_NONE;

// What prepare() hands to corner(). Keep it small: compute-records stores it.
struct Element {
  vec3 centre;
  float turn;
  vec3 color;
};

// The work done once for each element. Returns how many corners it emits.
int prepare(Primitive p, int index, out Element e) {
  uint state = p.id;
  if (random(state) >= keep) return 0;
  e.centre = p.v[0].position;
  e.turn = time + 6.2831853 * random(state);
  e.color = vec3(1.0, 0.4 + 0.6 * random(state), 0.3);
  return CORNERS;
}

// Corner k: its varyings, and its position in world space.
vec3 corner(Element e, int k, out Varyings v) {
  float reach = k == 0 ? 0.0 : (k & 1) == 1 ? 0.4 : 1.0;
  float angle = e.turn + 3.1415927 * float(k) / float(rays);
  v.color = e.color;
  v.glow = 1.0 - reach;
  return e.centre + size * reach * (cos(angle) * frame.right + sin(angle) * frame.up);
}
