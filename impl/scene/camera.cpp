#include "impl/scene/camera.hpp"

#include <algorithm>
#include <glm/gtc/matrix_transform.hpp>

namespace gsb {
namespace {

constexpr float room_around = 1.02F;  // the picture's size over the ball's

std::array<glm::mat4, 6> cube_faces(float radius) {
  const float reach = 0.01F * radius;
  const glm::mat4 projection = glm::frustum(-reach, reach, -reach, reach, reach, 1.5F * radius);
  const auto face = [&](glm::vec3 towards, glm::vec3 up) {
    return projection * glm::lookAt(glm::vec3(0), towards, up);
  };
  return {face({1, 0, 0}, {0, -1, 0}),  face({-1, 0, 0}, {0, -1, 0}), face({0, 1, 0}, {0, 0, 1}),
          face({0, -1, 0}, {0, 0, -1}), face({0, 0, 1}, {0, -1, 0}),  face({0, 0, -1}, {0, -1, 0})};
}

// As for cascaded shadow maps: all begin at the side of the scene that faces the eye, and the last holds all of it.
glm::mat4 cascade(const FrameBlock& frame, int layer, int layers) {
  const float radius = frame.scene_radius;
  const float half = radius * static_cast<float>(layer + 1) / static_cast<float>(layers);
  const glm::vec3 centre = (half - radius) * frame.forward;
  const glm::vec3 light = glm::normalize(glm::vec3(-0.6F, 0.75F, 0.3F));
  return glm::ortho(-half, half, -half, half, 0.0F, 4 * radius) *
         glm::lookAt(centre + 2 * radius * light, centre, glm::vec3(0, 1, 0));
}

// From a matrix whose depth runs from -w to w.
glm::mat4 with_depth_range(const FrameBlock& frame, const glm::mat4& matrix) {
  if (!frame.depth_zero_to_one) return matrix;
  return glm::scale(glm::translate(glm::mat4(1), {0, 0, 0.5F}), {1, 1, 0.5F}) * matrix;
}

}  // namespace

void Camera::stand_at(float distance, float field_of_view_degrees) {
  half_angle = glm::radians(field_of_view_degrees) / 2;
  radius = distance * std::sin(half_angle) / room_around;
  near_margin = 0.9F * distance / radius;
  far_margin = 9 * distance / radius;
}

glm::mat4 projection_of(const FrameBlock& frame) {
  if (frame.orthographic_height > 0) {
    const glm::vec2 half = frame.viewport * (frame.orthographic_height / 2 / frame.viewport.y);
    return with_depth_range(frame, glm::ortho(-half.x, half.x, -half.y, half.y, frame.near_depth, frame.far_depth));
  }
  return with_depth_range(frame,
                          glm::perspective(2 * std::atan(frame.pixel_size * frame.viewport.y / 2),
                                           frame.viewport.x / frame.viewport.y, frame.near_depth, frame.far_depth));
}

FrameBlock frame_for(const Camera& camera, Size size, Layers layers) {
  FrameBlock frame;
  frame.viewport = glm::vec2(size.width, size.height);
  const float aspect = frame.viewport.x / frame.viewport.y;
  const float half_height = std::tan(camera.half_angle) / std::min(aspect, 1.0F);
  const float distance = room_around * camera.radius / std::sin(camera.half_angle) / camera.zoom;

  frame.forward = -glm::vec3(std::cos(camera.pitch) * std::sin(camera.yaw), std::sin(camera.pitch),
                             std::cos(camera.pitch) * std::cos(camera.yaw));
  // A left-handed scene is seen from -z, as its authors see it.
  const float hand = camera.axes == Axes::OpenGl ? 1 : -1;
  frame.axes = camera.axes;
  frame.depth_zero_to_one = camera.depth_zero_to_one;
  frame.forward.z *= hand;
  frame.right = hand * glm::normalize(glm::cross(frame.forward, glm::vec3(0, 1, 0)));
  frame.up = hand * glm::cross(frame.right, frame.forward);
  frame.eye = camera.centre - distance * frame.forward;
  frame.pixel_size = 2 * half_height / frame.viewport.y;
  frame.scene_radius = camera.radius;
  // Tight planes leave the depth buffer bits to spare: see Scene::begin_frame.
  frame.near_depth = std::max(distance - camera.near_margin * camera.radius, 0.01F * camera.radius);
  frame.far_depth = distance + camera.far_margin * camera.radius;

  frame.view = glm::scale(glm::mat4(1), {hand, 1, 1}) * glm::lookAt(frame.eye, camera.centre, frame.up);
  frame.view_projection =
      with_depth_range(frame, glm::perspective(2 * std::atan(half_height), aspect, frame.near_depth, frame.far_depth)) *
      frame.view;
  if (camera.orthographic) {
    frame.orthographic_height = 2 * room_around * camera.radius / camera.zoom / std::min(aspect, 1.0F);
    frame.view_projection = projection_of(frame) * frame.view;
  }
  frame.inverse_view_projection = glm::inverse(glm::dmat4(frame.view_projection));
  frame.layer_view_projections.fill(frame.view_projection);
  const std::array<glm::mat4, 6> faces = cube_faces(camera.radius);
  for (int layer = 0; layers.kind != Layers::Flat && layer < layers.count; ++layer) {
    glm::mat4& matrix = frame.layer_view_projections[static_cast<size_t>(layer)];
    const bool is_face = layers.kind == Layers::Cube;
    matrix =
        with_depth_range(frame, is_face ? faces.at(static_cast<size_t>(layer)) : cascade(frame, layer, layers.count));
    if (is_face && camera.y_up_in_cubes) matrix = glm::scale(glm::mat4(1), {1, -1, 1}) * matrix;
    if (camera.centre != glm::vec3(0)) matrix *= glm::translate(glm::mat4(1), -camera.centre);
  }
  frame.output_from_world = frame.layer_view_projections;
  return frame;
}

}  // namespace gsb
