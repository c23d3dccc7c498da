// The fragment's colour. `texture(image, uv)` reads the generated texture, or the one given with --texture.
vec4 shade(Varyings v) {
  return vec4(mix(v.color, vec3(1.0), v.glow * v.glow), 1.0);
}
