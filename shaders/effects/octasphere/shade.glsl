vec4 shade(Varyings v) {
  vec3 normal = normalize(v.normal);
  float light = 0.2 + 0.8 * max(dot(normal, vec3(0.27, 0.72, 0.64)), 0.0);
  return vec4(light * (vec3(0.8, 0.7, 0.6) + 0.25 * normal.xzy), 1.0);
}
