#include <lib/shape.glsl>

const int ELEMENTS = 1;
const int CORNERS = 4;
const int STRIPS = 1;
const int EMITS = EMITS_ALL;

int strip_length(int strip) { return CORNERS; }
int strip_corner(int strip, int i) { return i; }

struct Element {
  vec3 from, to;
  vec2 offset;  // half the width along the view's right and up axes, at depth 1
};

vec2 on_screen(vec3 position) {
  vec3 relative = position - frame.eye;
  return vec2(dot(relative, frame.right), dot(relative, frame.up)) / dot(relative, frame.forward);
}

int prepare(Primitive p, int index, out Element e) {
  e.from = p.v[0].position;
  e.to = p.v[1].position;
  vec2 along = on_screen(e.to) - on_screen(e.from);
  // Half a pixel more on each side holds the anti-aliased fringe.
  float reach = 0.5 * (width + 1.0) * frame.pixel_size;
  e.offset = vec2(along.y, -along.x) * reach * inversesqrt(max(dot(along, along), 1e-20));
  return CORNERS;
}

vec3 corner(Element e, int k, out Varyings v) {
  vec3 end = k < 2 ? e.from : e.to;
  v.side = float(2 * (k & 1) - 1);
  v.color = place_color(e.from);
  return end + v.side * dot(end - frame.eye, frame.forward) * (e.offset.x * frame.right + e.offset.y * frame.up);
}
