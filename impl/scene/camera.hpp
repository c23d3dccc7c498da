// The camera, and the uniform block that carries it to the shaders.
#pragma once

#include <array>
#include <glm/mat4x4.hpp>

#include "impl/base/bounds.hpp"
#include "impl/gl/axes.hpp"
#include "impl/gl/layers.hpp"

namespace gsb {

/// Orbits `centre`. At zoom 1 a ball of `radius` just fits the picture.
struct Camera {
  float yaw = 0.45F;
  float pitch = 0.35F;
  float zoom = 1;
  float radius = 1;
  glm::vec3 centre{0};
  bool orthographic = false;
  /// How many radii before the centre the near plane is. From 2 on, gl_Position.z is positive all over the ball, as it
  /// is in an application, whose shaders may take a negative one for being behind the camera.
  float near_margin = 1.5F;
  Axes axes = Axes::OpenGl;
  float far_margin = 1.5F;         // and how many behind it the far plane is
  float half_angle = 0.35F;        // of the view, across the picture's shorter side
  bool depth_zero_to_one = false;  // in clip space
  bool y_up_in_cubes = false;      // as Direct3D's matrices have it

  /// Stands this far from the centre, and sees what lies well beyond the ball that then fits the picture.
  void stand_at(float distance, float field_of_view_degrees);
};

/// The std140 image of `Frame` in shaders/interface/api.glsl.
struct FrameBlock {
  glm::mat4 view{};
  glm::mat4 view_projection{};
  glm::mat4 inverse_view_projection{};
  glm::vec3 eye{};
  float shape_scale = 1;
  glm::vec3 right{};
  float pixel_size = 0;
  glm::vec3 up{};
  float scene_radius = 1;
  glm::vec3 forward{};
  uint32_t primitives = 0;
  glm::vec2 viewport{};
  glm::vec2 texel{};
  float near_depth = 0;
  float far_depth = 0;
  float orthographic_height = 0;  // these two are padding to the shaders
  Axes axes = Axes::OpenGl;
  std::array<glm::mat4, bounds::layers> layer_view_projections{};
  std::array<glm::mat4, bounds::layers> output_from_world{};
  bool depth_zero_to_one = false;  // beyond what the shaders declare
};

glm::mat4 projection_of(const FrameBlock& frame);

/// The camera's share of the block. A cube map is seen from the origin, and an array's layers from a light.
FrameBlock frame_for(const Camera& camera, Size size, Layers layers);

}  // namespace gsb
