vec4 shade(Varyings v) {
  vec4 color = texture(image, v.uv) * v.color;
  if (soft) color.a *= clamp(soft_factor * (scene_depth() - 1.0 / gl_FragCoord.w), 0.0, 1.0);
  return vec4(color.rgb * color.a, color.a);
}
