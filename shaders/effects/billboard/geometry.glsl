const int ELEMENTS = 1;
const int CORNERS = 4;
const int STRIPS = 1;
const int EMITS = EMITS_ALL;

int strip_length(int strip) { return CORNERS; }
int strip_corner(int strip, int i) { return i; }

struct Element {
  vec3 centre;
  vec2 right;  // x and z, when it turns about Y
};

int prepare(Primitive p, int index, out Element e) {
  e.centre = p.v[0].position;
  vec2 to_eye = frame.eye.xz - e.centre.xz;
  e.right = vec2(to_eye.y, -to_eye.x) * inversesqrt(max(dot(to_eye, to_eye), 1e-12));
  return CORNERS;
}

vec3 corner(Element e, int k, out Varyings v) {
  v.uv = vec2(k & 1, k >> 1);
  vec2 offset = (v.uv - 0.5) * size;
  if (facing == facing_camera) return e.centre + offset.x * frame.right + offset.y * frame.up;
  return e.centre + vec3(offset.x * e.right.x, offset.y, offset.x * e.right.y);
}
