#include "bench/export/recording.hpp"

#include <algorithm>
#include <array>

#include "bench/export/stocks.hpp"
#include "impl/gl/errors.hpp"

namespace gsb {
namespace {

std::vector<double> values_of(GLuint program, const gl::Resource& uniform) {
  const gl::TypeInfo type = gl::type_info(uniform.type);
  std::vector<double> values;
  for (int i = 0; i < uniform.count; ++i) {
    const std::string name = uniform.is_array ? fmt::format("{}[{}]", uniform.name, i) : uniform.name;
    std::array<double, 16> element{};
    glGetUniformdv(program, glGetUniformLocation(program, name.c_str()), element.data());
    values.insert(values.end(), element.begin(), element.begin() + ptrdiff_t{type.rows} * type.columns);
  }
  return values;
}

FrameProgram describe(const StandIns::Program& stand_in) {
  const std::string& first = stand_in.source.shaders[0].name;
  const bool computes = first.ends_with(".comp");
  const bool is_fragment = first.ends_with(".frag");
  FrameProgram program{
      (computes ? identifier(first.substr(0, first.rfind('.'))) : (is_fragment ? "fragment" : "draw")) + "_program",
      stand_in.source};
  for (const gl::Resource& uniform : gl::resources_of(*stand_in.linked, GL_UNIFORM)) {
    if (uniform.location >= 0) program.uniforms.push_back({uniform, values_of(*stand_in.linked, uniform)});
  }
  std::array<GLint, 3> size{};
  if (computes) glGetProgramiv(*stand_in.linked, GL_COMPUTE_WORK_GROUP_SIZE, size.data());
  program.group_size = size[0];
  return program;
}

class Recorder {
 public:
  Recorder(const Scene& scene, const Technique& technique, StandIns& stand_ins)
      : scene_(scene),
        stand_ins_(stand_ins),
        sizing_(technique.sizing().value_or(Sizing())),
        stocks_(scene, sizing_, frame.stocks) {
    frame.fits_any_size = technique.sizing().has_value();
    for (const StandIns::Program& each : stand_ins.programs) frame.programs.push_back(describe(each));
  }

  void hear(const Call& call) {
    Step step{call};
    if (call.kind == Call::ClearBuffer) step.subject = stocks_.buffer(call.subject, "commands");
    if (call.runs_shaders()) {
      for (const StandIns::Program* program : stand_ins_.take_over()) {
        step.programs.push_back(static_cast<size_t>(program - stand_ins_.programs.data()));
        for (const bool storage : {false, true}) note_blocks(*program->linked, storage, step);
        note_textures(frame.programs[step.programs.back()], step);
        if (call.kind == Call::Draw) note_attributes(*program->linked, step);
      }
      if (call.kind != Call::Dispatch) note_draw(step);
      if (!call.is_indirect) note_amounts(step);
    }
    frame.steps.push_back(std::move(step));
  }

  Frame frame;
  bool is_chunked = false;

 private:
  void note_amounts(Step& step) {
    const bool dispatches = step.call.kind == Call::Dispatch;
    const std::vector<Sizing::Call>& calls = dispatches ? sizing_.dispatches : sizing_.draws;
    size_t& heard = dispatches ? dispatches_ : draws_;
    const Sizing::Call own =
        calls.empty() ? Sizing::Call{step.call.count, step.call.instances} : calls[heard++ % calls.size()];
    is_chunked |= own.count.value() != step.call.count || own.instances.value() != step.call.instances;
    step.count = stocks_.text(own.count);
    step.instances = stocks_.text(own.instances);
  }

  void note_draw(Step& step) {
    if (step.call.is_indirect) step.subject = stocks_.buffer(bound(GL_DRAW_INDIRECT_BUFFER_BINDING), "commands");
    if (step.call.index_type != 0) step.indices = stocks_.buffer(bound(GL_ELEMENT_ARRAY_BUFFER_BINDING), "indices");
    if (!step.indices.empty() && frame.stock(step.indices).kind == Stock::Indices)
      step.call.index_type = GL_UNSIGNED_INT;
    for (int layer = 0; scene_.model.layers.several() && layer < scene_.model.layers.count; ++layer) {
      if (scene_.target().layer_framebuffer(layer) == bound(GL_DRAW_FRAMEBUFFER_BINDING)) step.layer = layer;
    }
    if (scene_.model.effect->layers_are_viewports && scene_.model.layer_passes()) {
      std::array<int, 4> pixels{};
      glGetIntegerv(GL_VIEWPORT, pixels.data());
      const std::vector<std::array<int, 4>> all = scene_.viewports();
      step.viewport = static_cast<size_t>(std::ranges::find(all, pixels) - all.begin());
    }
    for (int plane = 0; plane < 8; ++plane) {
      if (glIsEnabled(GL_CLIP_DISTANCE0 + static_cast<GLenum>(plane)) != 0) frame.clip_planes.insert(plane);
    }
  }

  void note_blocks(GLuint program, bool storage, Step& step) {
    const std::vector<gl::Resource> blocks =
        gl::resources_of(program, storage ? GL_SHADER_STORAGE_BLOCK : GL_UNIFORM_BLOCK);
    for (size_t i = 0; i < blocks.size(); ++i) {
      const gl::Resource& block = blocks[i];
      if (const StandIns::Block* ours = storage ? nullptr : stand_ins_.block(block.name)) {
        step.bindings.push_back({Binding::Uniforms, block.name, ours->binding, stocks_.block(block.name, *ours)});
        continue;
      }
      std::vector<gl::Resource> members = gl::resources_of(program, storage ? GL_BUFFER_VARIABLE : GL_UNIFORM);
      std::erase_if(members, [&](const gl::Resource& each) { return std::cmp_not_equal(each.block, i); });
      std::ranges::sort(members, {}, &gl::Resource::offset);
      const GLuint buffer =
          bound(storage ? GL_SHADER_STORAGE_BUFFER_BINDING : GL_UNIFORM_BUFFER_BINDING, block.binding);
      const bool has_commands = storage && block.binding == 4 && step.call.kind == Call::Dispatch;
      if (buffer != 0)
        step.bindings.push_back(
            {storage ? Binding::Storage : Binding::Uniforms, block.name, block.binding,
             stocks_.buffer(buffer, has_commands ? "commands" : identifier(block.name), layout_text(members))});
    }
  }

  void note_textures(const FrameProgram& program, Step& step) {
    for (const auto& [uniform, values] : program.uniforms) {
      const std::optional<gl::TextureKind> kind = gl::texture_kind(uniform.type);
      // Of an array, each element that has a texture of its own is a binding too.
      for (size_t k = 0; kind && k < values.size(); ++k) {
        if (k > 0 && values[k] == values[0]) continue;
        gl::Resource element = uniform;
        if (k > 0) element.name += fmt::format("[{}]", k);
        const std::string stock = stocks_.texture(element, static_cast<GLuint>(values[k]));
        if (!stock.empty())
          step.bindings.push_back(
              {kind->is_image ? Binding::Image : Binding::Sampler, element.name, static_cast<int>(values[k]), stock});
      }
    }
  }

  void note_attributes(GLuint program, Step& step) {
    std::vector<gl::Resource> inputs = gl::resources_of(program, GL_PROGRAM_INPUT);
    std::ranges::sort(inputs, {}, &gl::Resource::location);
    for (const gl::Resource& input : inputs) {
      for (int column = 0; input.location >= 0 && column < gl::type_info(input.type).columns; ++column) {
        const auto get = [&](GLenum what) {
          GLint value = 0;
          glGetVertexAttribiv(static_cast<GLuint>(input.location + column), what, &value);
          return value;
        };
        if (get(GL_VERTEX_ATTRIB_ARRAY_ENABLED) == 0) continue;
        const int binding = get(GL_VERTEX_ATTRIB_BINDING);
        const Stream stream{stocks_.buffer(bound(GL_VERTEX_BINDING_BUFFER, binding),
                                           input.name.ends_with("copy") ? "copy_numbers" : "vertices"),
                            bound(GL_VERTEX_BINDING_OFFSET, binding), bound(GL_VERTEX_BINDING_STRIDE, binding),
                            bound(GL_VERTEX_BINDING_DIVISOR, binding)};
        if (std::ranges::count(step.streams, stream) == 0) step.streams.push_back(stream);
        step.attributes.push_back(
            {input.name, input.location + column, column, get(GL_VERTEX_ATTRIB_ARRAY_SIZE),
             gl::type_info(input.type).scalar, get(GL_VERTEX_ATTRIB_RELATIVE_OFFSET),
             static_cast<size_t>(std::ranges::find(step.streams, stream) - step.streams.begin())});
      }
    }
  }

  const Scene& scene_;
  StandIns& stand_ins_;
  Sizing sizing_;
  Stocks stocks_;
  size_t dispatches_ = 0;
  size_t draws_ = 0;
};

}  // namespace

Frame record_frame(const Scene& scene, const Technique& technique, StandIns& stand_ins) {
  if (scene.input().parts.size() > 1) throw TooLarge("the input is in several parts");
  Recorder recorder(scene, technique, stand_ins);
  scene.clear();
  const Layer start = scene.target().read()[0];
  const Effect& effect = *scene.model.effect;
  if (effect.state.backdrop ||
      (!scene.model.layers.several() && (effect.framebuffer || effect.state.farthest_depth() != 1)))
    recorder.frame.backdrop = start;
  for (size_t i = 0; i < 4; ++i) recorder.frame.background.push_back(static_cast<float>(start.color.rgba[i]) / 255);
  trace_calls([&] { technique.frame(); }, [&](const Call& call) { recorder.hear(call); });
  gl::check_errors("recording a frame");
  if (recorder.is_chunked) throw TooLarge("the input is drawn in chunks");
  return recorder.frame;
}

}  // namespace gsb
