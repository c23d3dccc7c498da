#include <lib/fog.glsl>

vec4 shade(Varyings v) {
  vec2 uv = v.uv * vec2(tiling_u, tiling_v) + vec2(offset_u, offset_v);
  return vec4(fogged(texture(image, uv).rgb, fog), 1.0);
}
