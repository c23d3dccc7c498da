vec4 shade(Varyings v) {
  vec3 tip = mix(vec3(0.35, 0.85, 0.25), vec3(0.85, 0.95, 0.35), v.tone);
  return vec4(mix(vec3(0.02, 0.16, 0.04), tip, v.along), 1.0);
}
