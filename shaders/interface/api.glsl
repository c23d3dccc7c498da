// What every effect can use. FrameBlock in impl/scene/camera.hpp fills this block.
// ----
layout(std140, binding = 0) uniform GsbFrame {
  mat4 view;
  mat4 view_projection;
  mat4 inverse_view_projection;
  vec3 eye;
  float shape_scale;
  vec3 right;
  float pixel_size;  // world units for one pixel, at depth 1
  vec3 up;
  float scene_radius;
  vec3 forward;
  uint primitives;
  vec2 viewport;
  vec2 texel;
  float near_depth;
  float far_depth;
  mat4 layer_view_projections[16];
  mat4 output_from_world[16];  // the camera's matrix for each layer; the identity while geometry is recorded
} frame;

const int EMITS_ALL = 0;
const int EMITS_ALL_OR_NONE = 1;
const int EMITS_PREFIX = 2;

#include <generated/resources>
#include <generated/types>
