#include <lib/fog.glsl>

vec4 shade(Varyings v) {
  vec3 weights = vec3(1.0 - v.barycentric.x - v.barycentric.y, v.barycentric);
  vec3 dx = dFdx(weights);
  vec3 dy = dFdy(weights);
  vec3 pixels = weights * inversesqrt(max(dx * dx + dy * dy, 1e-12));
  // Each of the two triangles at an edge draws half of its width.
  float edge = clamp(0.5 * width + 0.5 - min(pixels.x, min(pixels.y, pixels.z)), 0.0, min(width, 1.0));
  return vec4(fogged(mix(vec3(0.20, 0.45, 0.75), vec3(1.0), edge), 0.6), 1.0);
}
