// For shade.glsl. Fades towards the background with the depth into the scene.
vec3 fogged(vec3 color, float density) {
  float depth = 1.0 / gl_FragCoord.w - (length(frame.eye) - frame.scene_radius);
  return mix(vec3(0.09, 0.11, 0.16), color, exp(-density * max(depth, 0.0)));
}
