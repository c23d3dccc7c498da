#include "impl/scene/apply_state.hpp"

#include <array>

namespace gsb {
namespace {

// OpenGL numbers the factors of each of three runs in the same order.
GLenum factor_of(Blend::Factor factor) {
  const auto after = [&](Blend::Factor first) { return static_cast<GLenum>(factor - first); };
  if (factor >= Blend::ConstantColor) return GL_CONSTANT_COLOR + after(Blend::ConstantColor);
  return factor <= Blend::One ? after(Blend::Zero) : GL_SRC_COLOR + after(Blend::SourceColor);
}

void apply_blend(const Blend& blend) {
  constexpr std::array<GLenum, 5> operations{GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX};
  set_enabled(GL_BLEND, blend.is_on());
  glBlendFuncSeparate(factor_of(blend.source), factor_of(blend.destination), factor_of(blend.source_alpha),
                      factor_of(blend.destination_alpha));
  glBlendEquationSeparate(operations.at(blend.operation),
                          operations.at(blend.alpha_operation.value_or(blend.operation)));
  glBlendColor(blend.constant[0], blend.constant[1], blend.constant[2], blend.constant[3]);
}

void apply_depth(const RenderState& state) {
  set_enabled(GL_DEPTH_TEST, state.depth_test);
  glDepthFunc(GL_NEVER + static_cast<GLenum>(state.depth_compare));
  glDepthRange(state.depth_range[0], state.depth_range[1]);
  glDepthMask(state.depth_write ? GL_TRUE : GL_FALSE);
  set_enabled(GL_DEPTH_CLAMP, state.depth_clamp);
  set_enabled(GL_POLYGON_OFFSET_FILL, state.has_depth_bias());
  set_enabled(GL_POLYGON_OFFSET_LINE, state.has_depth_bias());
  glPolygonOffset(state.depth_bias[0], state.depth_bias[1]);
}

}  // namespace

void set_provoking_vertex(bool first) {
  glProvokingVertex(first ? GL_FIRST_VERTEX_CONVENTION : GL_LAST_VERTEX_CONVENTION);
}

void apply_state(const RenderState& state, const Surface& surface) {
  apply_depth(state);
  apply_blend(state.blend);
  const GLboolean color = state.color_write ? GL_TRUE : GL_FALSE;
  glColorMask(color, color, color, state.alpha_write ? color : GL_FALSE);
  set_enabled(GL_CULL_FACE, state.cull_back_faces || state.cull_front_faces);
  if (state.cull_back_faces || state.cull_front_faces) glCullFace(state.cull_front_faces ? GL_FRONT : GL_BACK);
  glFrontFace(state.clockwise ? GL_CW : GL_CCW);
  glClipControl(state.flip_y ? GL_UPPER_LEFT : GL_LOWER_LEFT,
                state.depth_zero_to_one ? GL_ZERO_TO_ONE : GL_NEGATIVE_ONE_TO_ONE);
  set_provoking_vertex(state.first_provokes);
  glPolygonMode(GL_FRONT_AND_BACK, state.wireframe ? GL_LINE : GL_FILL);
  glPointSize(state.point_size);
  glLineWidth(state.line_width);
  set_enabled(GL_SAMPLE_ALPHA_TO_COVERAGE, state.alpha_to_coverage);
  set_enabled(GL_TEXTURE_CUBE_MAP_SEAMLESS, state.seamless_cube_maps);
  set_enabled(GL_FRAMEBUFFER_SRGB, surface.color->name.starts_with("srgb"));
}

void let_depth_ties_pass(const RenderState& state, bool pass) {
  using enum Comparison;
  const Comparison own = state.depth_compare;
  if (own == Less || own == LessOrEqual) glDepthFunc(pass ? GL_LEQUAL : GL_LESS);
  if (own == Greater || own == GreaterOrEqual) glDepthFunc(pass ? GL_GEQUAL : GL_GREATER);
}

}  // namespace gsb
