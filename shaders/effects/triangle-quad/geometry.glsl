const int ELEMENTS = 1;
const int CORNERS = 4;
const int STRIPS = 1;
const int EMITS = EMITS_ALL;

int strip_length(int strip) { return CORNERS; }
int strip_corner(int strip, int i) { return i; }

struct Element {
  vec3 origin;
  vec2 uv;
};

int prepare(Primitive p, int index, out Element e) {
  e = Element(p.v[0].position, p.v[0].uv);
  return CORNERS;
}

vec3 corner(Element e, int k, out Varyings v) {
  vec2 steps = vec2(k & 1, k >> 1);
  v.uv = e.uv + steps * frame.texel;
  return e.origin + size * vec3(steps.x, 0.0, -steps.y);
}
