#include "impl/techniques/capture.hpp"

#include "impl/gl/errors.hpp"

namespace gsb {
namespace {

// The technique's own stages. Where it collapses primitives, a geometry shader that drops them is added.
SharedProgram observing_program(const Scene& scene, const Technique& technique, bool record) {
  const Effect& effect = *scene.model.effect;
  ProgramSource source{technique.stages, {}};
  if (technique.collapses) {
    ShaderBuilder builder(scene.model);
    builder.define("GSB_INPUT", topology_name(effect.output));
    builder.define("GSB_OUTPUT", strip_layout_name(effect.output));
    builder.define("GSB_MAX_VERTICES", vertices_in(effect.output));
    source.shaders.push_back(builder.build("common/keep_live.geom"));
  }
  if (record) {
    source.feedback.emplace_back("gl_Position");
    for (const Field& field : effect.varyings)
      source.feedback.push_back((technique.collapses ? "gsb_kept_" : "gsb_v_") + field.name);
  }
  return scene.device.programs.get(source);
}

// Returns the number of primitives. With `feedback`, also records them there.
uint64_t observe_frame(const Scene& scene, const Technique& technique, const gl::Program& program,
                       const gl::Buffer* feedback) {
  const gl::Query query = gl::make_query();
  scene.clear();
  technique.dispatch();
  glUseProgram(program);
  glDisable(GL_CLIP_DISTANCE0);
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

uint64_t count_live_primitives(const Scene& scene, const Technique& technique) {
  return observe_frame(scene, technique, *observing_program(scene, technique, false), nullptr);
}

Geometry capture_geometry(Scene& scene, const Technique& technique) {
  const Effect& effect = *scene.model.effect;
  const SharedProgram program = observing_program(scene, technique, true);
  const size_t floats = 4 + Layout{effect.varyings}.components();
  const size_t width = vertices_in(effect.output);
  const gl::Buffer feedback((observe_frame(scene, technique, *program, nullptr) + 1) * width * floats * sizeof(float));
  scene.output_world_space(true);
  const size_t vertices = observe_frame(scene, technique, *program, &feedback) * width;
  scene.output_world_space(false);

  const std::vector<float> recorded = feedback.read<float>(vertices * floats);
  Geometry geometry;
  for (const float* vertex = recorded.data(); vertex != recorded.data() + recorded.size(); vertex += floats) {
    geometry.positions.emplace_back(vertex[0], vertex[1], vertex[2]);
    geometry.varyings.insert(geometry.varyings.end(), vertex + 4, vertex + floats);
  }
  return geometry;
}

}  // namespace gsb
