vec4 shade(Varyings v) {
  float facing_eye = 0.6 - 0.4 * dot(v.normal, frame.forward);
  return vec4(facing_eye * (0.8 + 0.2 * v.normal), 1.0);
}
