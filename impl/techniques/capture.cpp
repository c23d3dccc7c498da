#include "impl/techniques/capture.hpp"

#include <glm/matrix.hpp>

#include "impl/gl/errors.hpp"

namespace gsb {
namespace {

// Returns the number of primitives. With `feedback`, also records them there.
uint64_t observe_frame(const Scene& scene, const Technique& technique, const gl::Program& program,
                       const gl::Buffer* feedback) {
  const gl::Query query = gl::make_query();
  scene.clear();
  technique.dispatch();
  glUseProgram(program);
  glEnable(GL_RASTERIZER_DISCARD);
  const GLenum counter = feedback != nullptr ? GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN : GL_PRIMITIVES_GENERATED;
  glBeginQuery(counter, query);
  if (feedback != nullptr) {
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, *feedback);
    glBeginTransformFeedback(scene.mode());
  }
  technique.issue_draws();
  if (feedback != nullptr) glEndTransformFeedback();
  glEndQuery(counter);
  glDisable(GL_RASTERIZER_DISCARD);
  const uint64_t primitives = gl::query_result(query);
  gl::check_errors("observing the emitted primitives");
  return primitives;
}

}  // namespace

std::vector<std::string> Technique::recorded_varyings() const {
  std::vector<std::string> names;
  for (const Field& field : scene_.model.effect->varyings) names.push_back("gsb_v_" + field.name);
  return names;
}

// By transform feedback from the technique's own stages, and after them a filter if they leave anything over.
uint64_t Technique::observe(std::vector<float>* vertices) const {
  const Effect& effect = *scene_.model.effect;
  ProgramSource source{recorded_stages_.empty() ? stages : recorded_stages_, {}};
  if (!live_filter_.empty()) {
    ShaderBuilder builder(scene_.model, true);
    builder.define("GSB_INPUT", topology_name(effect.output));
    builder.define("GSB_OUTPUT", strip_layout_name(effect.output));
    builder.define("GSB_MAX_VERTICES", vertices_in(effect.output));
    source.shaders.push_back(builder.build(live_filter_));
  }
  if (vertices != nullptr) {
    source.feedback = recorded_varyings();
    source.feedback.insert(source.feedback.begin(), "gl_Position");
  }
  const SharedProgram program = scene_.program(source);
  scene_.output_world_space(true);
  uint64_t primitives = observe_frame(scene_, *this, *program, nullptr);
  if (vertices != nullptr) {
    const size_t floats = recorded_floats(effect) * vertices_in(effect.output);
    const gl::Buffer feedback((primitives + 1) * floats * sizeof(float));
    primitives = observe_frame(scene_, *this, *program, &feedback);
    *vertices = feedback.read<float>(primitives * floats);
  }
  scene_.output_world_space(false);
  return primitives;
}

size_t recorded_floats(const Effect& effect) { return 4 + Layout{effect.varyings}.components(); }

Geometry capture_geometry(const Scene& scene, const Technique& technique) {
  const Effect& effect = *scene.model.effect;
  if (effect.clip_space &&
      (effect.layers.kind != Layers::Flat || effect.state.viewports.size() > (effect.draw ? 1 : 0)))
    throw InputError("'{}' gives positions in the clip space of several views, which cannot be exported as one world",
                     effect.name);
  std::vector<float> recorded;
  technique.observe(&recorded);
  const size_t floats = recorded_floats(*scene.model.effect);
  Geometry geometry;
  for (const float* vertex = recorded.data(); vertex != recorded.data() + recorded.size(); vertex += floats) {
    glm::dvec4 position(vertex[0], vertex[1], vertex[2], vertex[3]);
    // The camera of a manifest's draw is not known.
    if (effect.clip_space && !effect.draw)
      position = glm::inverse(glm::dmat4(scene.frame().view_projection)) * position;
    geometry.positions.emplace_back(glm::dvec3(position) / position.w);
    geometry.varyings.insert(geometry.varyings.end(), vertex + 4, vertex + floats);
  }
  return geometry;
}

}  // namespace gsb
