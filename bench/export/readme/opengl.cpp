// The calls of OpenGL, as all of its versions and OpenGL ES have them: without direct state access.
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "bench/export/readme/calls.hpp"
#include "bench/export/readme/state_lines.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

std::string blending(const Blend& blend) {
  const auto factor = [](Blend::Factor each) { return "GL_" + upper(blend_factor_names().at(each)); };
  const std::string colour = factor(blend.source) + ", " + factor(blend.destination);
  const std::string alpha = factor(blend.source_alpha) + ", " + factor(blend.destination_alpha);
  std::string text =
      "glEnable(GL_BLEND);\n" + (colour == alpha ? fmt::format("glBlendFunc({});\n", colour)
                                                 : fmt::format("glBlendFuncSeparate({}, {});\n", colour, alpha));
  if (blend.operation != Blend::Add)
    text += fmt::format("glBlendEquation(GL_{}{});\n", blend.operation < Blend::Min ? "FUNC_" : "",
                        upper(blend_operation_names().at(blend.operation)));
  return text;
}

std::string uniform_line(const std::string& program, const LooseUniform& uniform) {
  const gl::TypeInfo type = gl::type_info(uniform.resource.type);
  const bool is_real = type.scalar == 'f' && !gl::texture_kind(uniform.resource.type);
  const std::string shape = type.columns == 1           ? std::to_string(type.rows)
                            : type.columns == type.rows ? fmt::format("Matrix{}", type.rows)
                                                        : fmt::format("Matrix{}x{}", type.columns, type.rows);
  return fmt::format("glUniform{}{}v(glGetUniformLocation({}, \"{}\"), {}, {}{}({:.9g}));\n", shape,
                     is_real ? "f" : (type.scalar == 'u' ? "ui" : "i"), program, uniform.resource.name,
                     uniform.resource.count, type.columns > 1 ? "GL_FALSE, " : "", is_real ? "FLOATS" : "INTS",
                     fmt::join(uniform.values, ", "));
}

std::string barrier_bits(GLbitfield bits) {
  std::vector<std::string> names;
  for (const auto& [bit, name] :
       {std::pair<GLbitfield, const char*>{GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT, "VERTEX_ATTRIB_ARRAY"},
        {GL_ELEMENT_ARRAY_BARRIER_BIT, "ELEMENT_ARRAY"},
        {GL_COMMAND_BARRIER_BIT, "COMMAND"},
        {GL_BUFFER_UPDATE_BARRIER_BIT, "BUFFER_UPDATE"},
        {GL_SHADER_STORAGE_BARRIER_BIT, "SHADER_STORAGE"}}) {
    if ((bits & bit) != 0) names.push_back(fmt::format("GL_{}_BARRIER_BIT", name));
  }
  return fmt::format("{}", fmt::join(names, " | "));
}

class OpenGlWriter {
 public:
  explicit OpenGlWriter(const Shipment& shipment)
      : shipment_(shipment), frame_(shipment.frame), is_es_(shipment.language.kind == Language::Essl) {}

  Calls write() {
    for (size_t i = 0; i < frame_.programs.size(); ++i) make_program(i);
    set_state();
    for (const Step& step : frame_.steps) take(step);
    return calls_;
  }

 private:
  // Unless the last line about that matter said the same.
  void set(const std::string& matter, const std::string& lines) {
    if (std::exchange(last_[matter], lines) != lines) calls_.frame += lines;
  }

  [[nodiscard]] int slot_of(const Binding& binding, const Step& step) const {
    const std::vector<Slot>& slots = shipment_.translations[step.programs[0]].slots;
    const auto slot = std::ranges::find(slots, binding.name, &Slot::name);
    return slot != slots.end() ? slot->number : binding.slot;
  }

  void make_program(size_t index) {
    const FrameProgram& program = frame_.programs[index];
    std::string& once = calls_.once;
    once += fmt::format("GLuint {} = make_{}program({});\n", program.name, program.source.separable ? "separable_" : "",
                        shipment_.files_of(index));
    if (!program.uniforms.empty()) once += fmt::format("glUseProgram({});\n", program.name);
    for (const LooseUniform& uniform : program.uniforms) {
      const std::optional<gl::TextureKind> kind = gl::texture_kind(uniform.resource.type);
      if (!is_es_ || !kind || !kind->is_image) once += uniform_line(program.name, uniform);
    }
    const Step& step = *std::ranges::find_if(
        frame_.steps, [&](const Step& each) { return std::ranges::count(each.programs, index) > 0; });
    for (const Binding& each : step.bindings) {
      if (shipment_.language.version == 450 && each.is_in_text) continue;
      const auto declares = [&](const ShaderSource& shader) {
        return glsl_text(shader.glsl).find(each.name.substr(0, each.name.find('['))) != std::string::npos;
      };
      if (std::ranges::none_of(program.source.shaders, declares)) continue;
      if (each.kind == Binding::Uniforms)
        once += fmt::format("glUniformBlockBinding({0}, glGetUniformBlockIndex({0}, \"{1}\"), {2});\n", program.name,
                            each.name, each.slot);
      if (each.kind == Binding::Storage && !is_es_)
        once += fmt::format(
            "glShaderStorageBlockBinding({0}, glGetProgramResourceIndex({0}, GL_SHADER_STORAGE_BLOCK, \"{1}\"), "
            "{2});\n",
            program.name, each.name, each.slot);
    }
    if (step.programs.size() == 2 && index == step.programs[1])
      once += fmt::format(
          "GLuint pipeline = make_pipeline();\nglUseProgramStages(pipeline, GL_ALL_SHADER_BITS, "
          "{});\nglUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, {});\n",
          frame_.programs[step.programs[0]].name, program.name);
  }

  void clear_target() {
    std::string& text = calls_.before;
    const bool by_layer = std::ranges::any_of(frame_.steps, [](const Step& each) { return each.layer.has_value(); });
    text += "glDepthMask(GL_TRUE);\nglColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);\n";
    if (by_layer) text += fmt::format("for (uint32_t i = 0; i < {}; ++i) ", shipment_.scene.model.layers.count);
    text += fmt::format("clear_target({}, {:.4g});\n", by_layer ? "layer_of(target, i)" : "target",
                        fmt::join(frame_.background, ", "));
    if (frame_.backdrop) text += "fill_target(target, \"data/backdrop.bin\");\n";
    if (!by_layer) text += "glBindFramebuffer(GL_FRAMEBUFFER, target);\n";
  }

  void set_state() {
    const Effect& effect = shipment_.effect();
    const RenderState& state = effect.state;
    std::string& text = calls_.before;
    const auto truth = [](bool value) { return value ? "GL_TRUE" : "GL_FALSE"; };
    clear_target();
    const std::vector<std::array<int, 4>> viewports = shipment_.scene.viewports();
    text += fmt::format("glViewport({});\n", fmt::join(viewports[0], ", "));
    for (size_t i = 1; i < viewports.size() && (effect.routes() || shipment_.scene.model.writes_layer() ||
                                                frame_.programs[0].source.shaders.size() == 3);
         ++i)
      text += fmt::format("glViewportIndexedfv({}, FLOATS({}));\n", i, fmt::join(viewports[i], ", "));
    if (state.depth_test) text += "glEnable(GL_DEPTH_TEST);\n";
    constexpr std::array comparisons{"NEVER", "LESS", "EQUAL", "LEQUAL", "GREATER", "NOTEQUAL", "GEQUAL", "ALWAYS"};
    if (state.depth_compare != Comparison::Less)
      text += fmt::format("glDepthFunc(GL_{});\n", comparisons.at(static_cast<size_t>(state.depth_compare)));
    if (!state.depth_write) text += "glDepthMask(GL_FALSE);\n";
    if (channel_mask(state) != 15)
      text += fmt::format("glColorMask({0}, {0}, {0}, GL_FALSE);\n", truth(state.color_write));
    if (state.cull_back_faces || state.cull_front_faces)
      text +=
          fmt::format("glEnable(GL_CULL_FACE);\nglCullFace({});\n", state.cull_front_faces ? "GL_FRONT" : "GL_BACK");
    // Without glClipControl the vertex shader negates y, which turns every triangle over.
    if (state.clockwise != (state.flip_y && !shipment_.language.has_clip_control())) text += "glFrontFace(GL_CW);\n";
    if (state.blend.is_on()) text += blending(state.blend);
    for (const std::string& line : rare_state_lines(shipment_.scene, shipment_.language)) text += line + "\n";
    for (const int plane : frame_.clip_planes) text += fmt::format("glEnable(GL_CLIP_DISTANCE{});\n", plane);
    if (effect.output == Topology::Points && !is_es_)
      text += effect.sizes_points() ? "glEnable(GL_PROGRAM_POINT_SIZE);\n"
                                    : fmt::format("glPointSize({});\n", state.point_size);
  }

  void bind(const Binding& binding, int slot) {
    const bool is_block = binding.kind <= Binding::Storage;
    const gl::Texels& texels = frame_.stock(binding.stock).texels;
    set(fmt::format("{} {}", static_cast<int>(binding.kind), slot),
        is_block ? fmt::format("glBindBufferBase(GL_{}_BUFFER, {}, {});\n",
                               binding.kind == Binding::Storage ? "SHADER_STORAGE" : "UNIFORM", slot, binding.stock)
        : binding.kind == Binding::Image
            ? fmt::format("glBindImageTexture({}, {}, 0, GL_TRUE, 0, GL_READ_WRITE, {});\n", slot, binding.stock,
                          enum_name(texels.format))
            : fmt::format("glActiveTexture(GL_TEXTURE{});\nglBindTexture({}, {});\n", slot, enum_name(texels.target),
                          binding.stock));
  }

  [[nodiscard]] std::string location_of(const Attribute& attribute, const Step& step) const {
    const std::string declaration = fmt::format("location = {}) in ", attribute.location - attribute.column);
    const bool is_fixed =
        std::ranges::any_of(shipment_.translations[step.programs[0]].shaders[0].glsl, [&](const GlslLine& line) {
          return line.text.find(declaration) != std::string::npos && line.text.ends_with(" " + attribute.name + ";");
        });
    if (is_fixed) return std::to_string(attribute.location);
    return fmt::format("glGetAttribLocation({}, \"{}\"){}", frame_.programs[step.programs[0]].name, attribute.name,
                       attribute.column > 0 ? fmt::format(" + {}", attribute.column) : "");
  }

  void bind_vertex_array(const Step& step) {
    std::string lines;
    for (size_t i = 0; i < step.streams.size(); ++i) {
      const Stream& stream = step.streams[i];
      lines += fmt::format("glBindBuffer(GL_ARRAY_BUFFER, {});\n", stream.stock);
      for (const Attribute& each : step.attributes) {
        if (each.stream != i) continue;
        const std::string at = location_of(each, step);
        lines +=
            fmt::format("glEnableVertexAttribArray({0});\nglVertexAttrib{1}Pointer({0}, {2}, {3}, {4}, OFFSET({5}));\n",
                        at, each.scalar == 'f' ? "" : "I", each.components,
                        each.scalar == 'f' ? "GL_FLOAT, GL_FALSE" : (each.scalar == 'i' ? "GL_INT" : "GL_UNSIGNED_INT"),
                        stream.stride, stream.offset + static_cast<uint32_t>(each.offset));
        if (stream.divisor > 0) lines += fmt::format("glVertexAttribDivisor({}, {});\n", at, stream.divisor);
      }
    }
    if (!step.indices.empty()) lines += fmt::format("glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, {});\n", step.indices);
    const auto [array, is_new] = arrays_.try_emplace(
        lines, arrays_.empty() ? "vertex_array" : fmt::format("vertex_array_{}", arrays_.size() + 1));
    if (is_new)
      calls_.once +=
          fmt::format("GLuint {0} = make_vertex_array();\nglBindVertexArray({0});\n{1}", array->second, lines);
    set("array", fmt::format("glBindVertexArray({});\n", array->second));
  }

  [[nodiscard]] std::string draw_line(const Step& step) const {
    const Call& call = step.call;
    if (call.kind == Call::DrawMesh)
      return fmt::format(
          fmt::runtime(shipment_.scene.model.limits.mesh_shader_ext != 0 ? "glDrawMeshTasksEXT({}, 1, 1);\n"
                                                                         : "glDrawMeshTasksNV(0, {});\n"),
          step.count);
    const std::string mode = enum_name(call.mode);
    const std::string from = fmt::format("{}, OFFSET({})", enum_name(call.index_type), call.offset);
    if (call.is_indirect && call.count > 1)
      return fmt::format("glMultiDrawElementsIndirect({}, {}, {}, 0);\n", mode, from, call.count);
    if (call.is_indirect) return fmt::format("glDrawElementsIndirect({}, {});\n", mode, from);
    const bool is_one = step.instances == "1";
    return fmt::format(
        "glDraw{}{}({}, {}{});\n", step.indices.empty() ? "Arrays" : "Elements", is_one ? "" : "Instanced", mode,
        step.indices.empty() ? "0, " + step.count : step.count + ", " + from, is_one ? "" : ", " + step.instances);
  }

  void take(const Step& step) {
    const Call& call = step.call;
    if (call.kind == Call::Barrier) calls_.frame += fmt::format("glMemoryBarrier({});\n", barrier_bits(call.subject));
    if (call.kind == Call::ClearBuffer && !is_es_)
      calls_.frame +=
          fmt::format("glClearNamedBufferData({}, GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, NULL);\n", step.subject);
    if (call.kind == Call::ClearBuffer && is_es_) {
      set("commands", fmt::format("glBindBuffer(GL_DRAW_INDIRECT_BUFFER, {});\n", step.subject));
      calls_.frame += fmt::format("glBufferSubData(GL_DRAW_INDIRECT_BUFFER, 0, {0}, ZEROS({0}));\n",
                                  frame_.stock(step.subject).size);
    }
    if (!call.runs_shaders()) return;
    if (step.viewport)
      set("viewport",
          fmt::format("glViewport({});\n", fmt::join(shipment_.scene.viewports().at(*step.viewport), ", ")));
    if (step.layer)
      set("target", fmt::format("glBindFramebuffer(GL_FRAMEBUFFER, layer_of(target, {}));\n", *step.layer));
    set("program", step.programs.size() == 2
                       ? "glUseProgram(0);\nglBindProgramPipeline(pipeline);\n"
                       : fmt::format("glUseProgram({});\n", frame_.programs[step.programs[0]].name));
    for (const Binding& binding : step.bindings) bind(binding, slot_of(binding, step));
    if (call.kind != Call::Dispatch) bind_vertex_array(step);
    if (call.is_indirect) set("commands", fmt::format("glBindBuffer(GL_DRAW_INDIRECT_BUFFER, {});\n", step.subject));
    calls_.frame +=
        call.kind == Call::Dispatch ? fmt::format("glDispatchCompute({}, 1, 1);\n", step.count) : draw_line(step);
  }

  const Shipment& shipment_;
  const Frame& frame_;
  bool is_es_;
  Calls calls_;
  std::map<std::string, std::string> last_;
  std::map<std::string, std::string> arrays_;  // by the lines that fill them
};

}  // namespace

Calls opengl_calls(const Shipment& shipment) { return OpenGlWriter(shipment).write(); }

}  // namespace gsb
