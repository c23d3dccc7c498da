// One of three values. Unlike an array indexed by a variable, this stays in registers.
vec2 pick(int i, vec2 a, vec2 b, vec2 c) { return i == 0 ? a : i == 1 ? b : c; }
vec3 pick(int i, vec3 a, vec3 b, vec3 c) { return i == 0 ? a : i == 1 ? b : c; }

// The unit vector, or zero when there is no direction.
vec3 unit_or_zero(vec3 v) {
  float squared = dot(v, v);
  return squared > 1e-36 ? v * inversesqrt(squared) : vec3(0.0);
}

// Zero for a triangle with no area. `precise` keeps a fused multiply-add from turning that zero into noise.
vec3 face_normal(vec3 a, vec3 b, vec3 c) {
  precise vec3 u = b - a;
  precise vec3 v = c - a;
  precise vec3 area = u.yzx * v.zxy - u.zxy * v.yzx;
  return unit_or_zero(area);
}
