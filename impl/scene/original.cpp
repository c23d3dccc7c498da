#include "impl/scene/original.hpp"

#include <cmath>

#include "impl/scene/apply_state.hpp"
#include "impl/scene/given_draw.hpp"

namespace gsb {

void switch_outputs(const Effect& effect, int clip_planes, bool on) {
  const PFNGLENABLEPROC set = on ? glEnable : glDisable;
  for (int plane = 0; plane < clip_planes; ++plane) {
    if (plane >= effect.clip_distances() || (effect.state.unused_clip_planes >> plane & 1U) == 0)
      set(GL_CLIP_DISTANCE0 + static_cast<GLenum>(plane));
  }
  if (effect.sizes_points()) set(GL_PROGRAM_POINT_SIZE);
}

OriginalDraw::OriginalDraw(const Scene& scene)
    : program(scene.program(scene.model.effect->original->source)), scene_(scene) {
  const Input& input = scene.input();
  if (input.given) {
    arrays_.push_back(input.given->array_for(*scene.model.effect, *program));
    return;
  }
  std::vector<GLint> locations;
  locations.reserve(input.layout.fields.size());
  for (const Field& field : input.layout.fields)
    locations.push_back(glGetAttribLocation(*program, field.variable.c_str()));
  for (const InputPart& part : input.parts) {
    const gl::VertexArray& array = arrays_.emplace_back(gl::make_vertex_array());
    glVertexArrayVertexBuffer(array, 0, part.vertices, 0, static_cast<GLsizei>(input.layout.stride()));
    glVertexArrayElementBuffer(array, part.indices);
    GLuint offset = 0;
    for (size_t i = 0; i < locations.size(); ++i) {
      const Field& field = input.layout.fields[i];
      if (locations[i] >= 0) describe_attribute(array, static_cast<GLuint>(locations[i]) + field.column, field, offset);
      offset += 4 * field.components;
    }
    if (input.draws > 1) chunks_.emplace_back(&part, 0, part.primitives);
  }
}

void OriginalDraw::issue_with_outputs() const {
  const Effect& effect = *scene_.model.effect;
  switch_outputs(effect, effect.clip_distances(), true);
  issue();
  switch_outputs(effect, effect.clip_distances(), false);
}

std::vector<Layer> OriginalDraw::picture() const {
  glUseProgram(*program);
  issue_with_outputs();
  return scene_.target().read();
}

// The block stands for the uniforms that an engine has for each mesh. Every other technique binds it too.
void OriginalDraw::issue() const {
  for (size_t part = 0; part < arrays_.size(); ++part) {
    if (!chunks_.empty()) scene_.bind_for_draw(chunks_[part]);
    issue(part, 0, scene_.input().parts[part].primitives);
  }
}

void OriginalDraw::issue(size_t part, uint64_t first, uint64_t primitives) const {
  const Effect& effect = *scene_.model.effect;
  const uint64_t width = effect.input_vertices();
  const uint32_t instances = scene_.input().parts[part].instances;
  const auto count = static_cast<GLsizei>(primitives / instances * width);
  glBindVertexArray(arrays_[part]);
  if (const auto& given = scene_.input().given) return given->issue();
  const GLenum mode = input_mode(effect);
  if (instances > 1) {
    if (!effect.is_indexed()) return glDrawArraysInstanced(mode, 0, count, static_cast<GLsizei>(instances));
    return glDrawElementsInstanced(mode, count, GL_UNSIGNED_INT, nullptr, static_cast<GLsizei>(instances));
  }
  if (!effect.is_indexed()) return glDrawArrays(mode, static_cast<GLint>(first * width), count);
  glDrawElements(mode, count, GL_UNSIGNED_INT, gl::offset(4 * first * width));
}

// Surfaces that cross meet at equal depth in a few pixels, far fewer than a verification allows to differ.
bool order_shows(const Scene& scene) {
  const Effect& effect = *scene.model.effect;
  const OriginalDraw draw(scene);
  const auto picture = [&](bool ties_pass) {
    scene.clear();
    let_depth_ties_pass(effect.state, ties_pass);
    return draw.picture();
  };
  scene.clear();
  const std::vector<Layer> background = scene.target().read();
  const std::vector<Layer> first_wins = picture(false);
  const std::vector<Layer> last_wins = picture(true);
  for (size_t layer = 0; layer < first_wins.size(); ++layer) {
    const Layer& a = first_wins[layer];
    uint64_t drawn = 0;
    uint64_t differing = 0;
    for (size_t i = 0; i < a.depth.size(); ++i) {
      const auto is_near = [&](size_t k) { return std::abs(a.color.rgba[k] - last_wins[layer].color.rgba[k]) <= 1; };
      drawn += a.depth[i] != background[layer].depth[i] ? 1U : 0U;
      differing += is_near(4 * i) && is_near(4 * i + 1) && is_near(4 * i + 2) && is_near(4 * i + 3) ? 0U : 1U;
    }
    if (differing > 2 + drawn / 2000) return true;
  }
  return false;
}

}  // namespace gsb
