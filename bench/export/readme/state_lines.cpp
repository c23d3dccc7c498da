#include "bench/export/readme/state_lines.hpp"

#include <fmt/ranges.h>

#include "impl/base/text.hpp"

namespace gsb {

void require_state_in(Language language, const RenderState& state) {
  const char* lacking = state.wireframe ? "wireframe" : (state.depth_clamp ? "depth_clamp" : nullptr);
  if (language.kind == Language::Essl && lacking != nullptr)
    throw InputError(R"(nothing was written, since OpenGL ES and WebGL have no call for the state "{}")", lacking);
}

std::vector<std::string> rare_state_lines(const Scene& scene, Language language) {
  const bool is_es = language.kind == Language::Essl;
  const RenderState& state = scene.model.effect->state;
  const Blend& blend = state.blend;
  std::vector<std::string> lines;
  const auto add = [&](bool is_needed, const std::string& line) {
    if (is_needed) lines.push_back(line + ";");
  };
  const auto operation = [](Blend::Operation each) {
    return (each < Blend::Min ? "GL_FUNC_" : "GL_") + upper(blend_operation_names().at(each));
  };
  add(blend.alpha_operation.has_value(), fmt::format("glBlendEquationSeparate({}, {})", operation(blend.operation),
                                                     operation(blend.alpha_operation.value_or(blend.operation))));
  add(blend.constant != Blend().constant, fmt::format("glBlendColor({:#})", fmt::join(blend.constant, ", ")));
  add(state.depth_range != RenderState().depth_range,
      fmt::format("glDepthRange{}({:#})", is_es ? "f" : "", fmt::join(state.depth_range, ", ")));
  add(state.has_depth_bias(),
      state.wireframe ? "glEnable(GL_POLYGON_OFFSET_LINE)" : "glEnable(GL_POLYGON_OFFSET_FILL)");
  add(state.has_depth_bias(), fmt::format("glPolygonOffset({:#})", fmt::join(state.depth_bias, ", ")));
  add(state.depth_clamp, "glEnable(GL_DEPTH_CLAMP)");
  add(language.has_clip_control() && (state.flip_y || state.depth_zero_to_one),
      fmt::format("glClipControl({}, {})", state.flip_y ? "GL_UPPER_LEFT" : "GL_LOWER_LEFT",
                  state.depth_zero_to_one ? "GL_ZERO_TO_ONE" : "GL_NEGATIVE_ONE_TO_ONE"));
  add(language.kind == Language::Glsl && state.first_provokes, "glProvokingVertex(GL_FIRST_VERTEX_CONVENTION)");
  add(state.wireframe, "glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)");
  add(state.line_width != 1, fmt::format("glLineWidth({:#})", state.line_width));
  add(state.alpha_to_coverage, "glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE)");
  add(state.seamless_cube_maps && !is_es, "glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS)");
  add(state.scissor.has_value(), "glEnable(GL_SCISSOR_TEST)");
  add(state.scissor.has_value(), fmt::format("glScissor({})", fmt::join(scene.scissor(), ", ")));
  return lines;
}

}  // namespace gsb
