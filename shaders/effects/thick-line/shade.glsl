vec4 shade(Varyings v) {
  float coverage = clamp((1.0 - abs(v.side)) * 0.5 * (width + 1.0), 0.0, min(width, 1.0));
  return vec4(v.color, 1.0) * coverage;
}
