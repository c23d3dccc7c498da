vec4 shade(Varyings v) {
  float light = mix(0.05 + 0.45 * v.lift, 1.0, smoothstep(0.95, 1.0, v.lift));
  return vec4(light * texture(image, v.uv).rgb, 1.0);
}
