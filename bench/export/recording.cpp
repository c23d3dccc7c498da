#include "bench/export/recording.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <regex>

#include "impl/base/text.hpp"
#include "impl/gl/errors.hpp"
#include "impl/gl/mesh_shader.hpp"
#include "impl/gl/reflection.hpp"
#include "impl/scene/samplers.hpp"

namespace gsb {
namespace {

GLuint bound(GLenum what, std::optional<int> index = {}) {
  GLint value = 0;
  index ? glGetIntegeri_v(what, static_cast<GLuint>(*index), &value) : glGetIntegerv(what, &value);
  return static_cast<GLuint>(value);
}

template <class T>
Argument text(const T& value) {
  return {.text = fmt::format("{}", value)};
}

// "GsbInputVertices" gives "input_vertices".
std::string identifier(const std::string& name) {
  const std::string words = std::regex_replace(std::regex_replace(name, std::regex("^(Gsb|gsb_)"), ""),
                                               std::regex("([a-z0-9])([A-Z])"), "$1_$2");
  return std::regex_replace(lower(words), std::regex("\\W+"), "_");
}

std::string member_text(const gl::Resource& member) {
  return fmt::format("`{} {}{}` at {}", gl::type_info(member.type).name, member.name.substr(member.name.find('.') + 1),
                     !member.is_array ? "" : (member.count > 0 ? fmt::format("[{}]", member.count) : "[]"),
                     member.offset);
}

class Recorder {
 public:
  explicit Recorder(const Scene& scene) : scene_(scene) {}

  void hear(const Call& call, std::vector<Call>& calls) {
    calls.push_back(call);
    for (const Argument& argument : call.arguments) {
      if (argument.kind == Argument::Buffer && argument.object != 0) buffer(argument.object);
    }
    if (!call.runs_shaders()) return;
    const bool draws = call.function != "glDispatchCompute";
    const GLuint program = bound(GL_CURRENT_PROGRAM);
    program != 0 ? note_program(program) : note_pipeline(bound(GL_PROGRAM_PIPELINE_BINDING));
    if (draws) note_vertex_array(program);
    if (call.function.ends_with("Indirect"))
      use_buffer(bound(GL_DRAW_INDIRECT_BUFFER_BINDING), "command", "the indirect command");
    if (call.function.find("Elements") != std::string::npos)
      use_buffer(bound(GL_ELEMENT_ARRAY_BUFFER_BINDING), "indices",
                 fmt::format("indices, as `{}`", call.arguments[call.function.ends_with("Indirect") ? 1 : 2].text));
  }

  Recording recording;

 private:
  // Returns whether the object is new.
  bool name(Argument::Kind kind, GLuint id, const std::string& wanted) {
    Object& object = recording.objects[{kind, id}];
    if (!object.name.empty()) return false;
    const int namesakes = ++names_[wanted];
    object.name = namesakes == 1 ? wanted : fmt::format("{}_{}", wanted, namesakes);
    return true;
  }

  Object& buffer(GLuint id) {
    const auto [entry, is_new] = recording.objects.try_emplace({Argument::Buffer, id});
    if (!is_new) return entry->second;
    GLint64 bytes = 0;
    glGetNamedBufferParameteri64v(id, GL_BUFFER_SIZE, &bytes);
    entry->second.bytes.resize(static_cast<size_t>(bytes));
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glGetNamedBufferSubData(id, 0, bytes, entry->second.bytes.data());
    return entry->second;
  }

  void use_buffer(GLuint id, const std::string& wanted, const std::string& use) {
    if (id == 0) return;
    buffer(id).uses.insert(use);
    name(Argument::Buffer, id, wanted);
  }

  void note_pipeline(GLuint pipeline) {
    const bool is_new = name(Argument::Pipeline, pipeline, "pipeline");
    for (const auto& [stage, mask] :
         {std::pair{gl::mesh_stage, "GL_ALL_SHADER_BITS"}, {GL_FRAGMENT_SHADER, "GL_FRAGMENT_SHADER_BIT"}}) {
      GLint program = 0;
      glGetProgramPipelineiv(pipeline, stage, &program);
      note_program(static_cast<GLuint>(program));
      if (is_new)
        recording.objects[{Argument::Pipeline, pipeline}].set_up.push_back(
            {"glUseProgramStages",
             {{Argument::Pipeline, pipeline, ""}, text(mask), {Argument::Program, static_cast<GLuint>(program), ""}}});
    }
  }

  void note_program(GLuint id) {
    const ProgramSource& source = scene_.device.programs.source_of(id);
    const std::string& first = source.shaders[0].name;
    const bool is_new =
        name(Argument::Program, id,
             identifier(first.ends_with(".comp") ? first.substr(0, first.rfind('.')) + "_program" : "draw_program"));
    Object& program = recording.objects[{Argument::Program, id}];
    program.shaders = source.shaders;
    program.separable = source.separable;
    std::vector<Call> set_up;
    for (const bool storage : {false, true}) note_blocks(id, storage, set_up);
    for (const gl::Resource& uniform : gl::resources_of(id, GL_UNIFORM)) {
      if (uniform.location >= 0) note_uniform(id, uniform, set_up);
    }
    // gsbench's own shaders name their bindings themselves.
    if (is_new && scene_.model.effect->original) program.set_up = set_up;
  }

  void note_blocks(GLuint program, bool storage, std::vector<Call>& set_up) {
    const std::vector<gl::Resource> blocks =
        gl::resources_of(program, storage ? GL_SHADER_STORAGE_BLOCK : GL_UNIFORM_BLOCK);
    std::vector<gl::Resource> members = gl::resources_of(program, storage ? GL_BUFFER_VARIABLE : GL_UNIFORM);
    std::ranges::sort(members, {}, &gl::Resource::offset);
    for (size_t i = 0; i < blocks.size(); ++i) {
      std::vector<std::string> layout;
      int stride = 0;
      for (const gl::Resource& member : members) {
        if (std::cmp_not_equal(member.block, i)) continue;
        layout.push_back(member_text(member));
        stride = std::max(stride, member.top_level_stride);
      }
      use_buffer(bound(storage ? GL_SHADER_STORAGE_BUFFER_BINDING : GL_UNIFORM_BUFFER_BINDING, blocks[i].binding),
                 identifier(blocks[i].name),
                 fmt::format("{} block `{}` at binding {}: {}{}", storage ? "storage" : "uniform", blocks[i].name,
                             blocks[i].binding, fmt::join(layout, ", "),
                             stride > 0 ? fmt::format(", every {} bytes", stride) : ""));
      const Argument self{Argument::Program, program, ""};
      if (!blocks[i].name.starts_with("Gsb"))
        set_up.push_back({storage ? "glShaderStorageBlockBinding" : "glUniformBlockBinding",
                          {self,
                           text(fmt::format(R"(glGetProgramResourceIndex({}, {}, "{}"))",
                                            recording.objects[{self.kind, program}].name,
                                            storage ? "GL_SHADER_STORAGE_BLOCK" : "GL_UNIFORM_BLOCK", blocks[i].name)),
                           text(blocks[i].binding)}});
    }
  }

  void note_uniform(GLuint program, const gl::Resource& uniform, std::vector<Call>& set_up) {
    const gl::TypeInfo type = gl::type_info(uniform.type);
    std::vector<double> values;
    for (int i = 0; i < uniform.count; ++i) {
      std::array<double, 16> element{};
      glGetUniformdv(program,
                     glGetUniformLocation(
                         program, (uniform.is_array ? fmt::format("{}[{}]", uniform.name, i) : uniform.name).c_str()),
                     element.data());
      values.insert(values.end(), element.begin(), element.begin() + ptrdiff_t{type.rows} * type.columns);
    }
    const std::optional<gl::TextureKind> kind = gl::texture_kind(uniform.type);
    const gl::AnyTexture* made = kind && scene_.model.samplers ? scene_.model.samplers->made_for(uniform) : nullptr;
    if (made != nullptr) note_made_texture(*made, uniform.name);
    if (made == nullptr && uniform.type == GL_SAMPLER_2D)
      note_texture(bound(GL_TEXTURE_BINDING_2D, static_cast<int>(values[0])), uniform.name);
    const bool real = type.scalar == 'f' && !kind;
    const std::string shape = type.columns == 1
                                  ? std::to_string(type.rows)
                                  : (type.columns == type.rows ? fmt::format("Matrix{}", type.rows)
                                                               : fmt::format("Matrix{}x{}", type.columns, type.rows));
    Call& call = set_up.emplace_back(
        Call{fmt::format("glProgramUniform{}{}v", shape, real ? "f" : (type.scalar == 'u' ? "ui" : "i")),
             {{Argument::Program, program, ""},
              text(fmt::format(R"(glGetUniformLocation({}, "{}"))",
                               recording.objects[{Argument::Program, program}].name, uniform.name)),
              text(uniform.count)}});
    if (type.columns > 1) call.arguments.push_back(text("GL_FALSE"));
    call.arguments.push_back(text(fmt::format("{}({:.10g})", real ? "FLOATS" : "INTS", fmt::join(values, ", "))));
  }

  void note_made_texture(const gl::AnyTexture& made, const std::string& sampler) {
    if (!name(Argument::Texture, made, identifier(sampler) + "_texture")) return;
    Object& texture = recording.objects[{Argument::Texture, made}];
    const gl::Texels& texels = made.texels;
    texture.bytes = texels.bytes;
    texture.shape =
        fmt::format("{}, {}, {}, {}, {}, {}, {}", enum_name(texels.target), enum_name(texels.format), texels.size.x,
                    texels.size.y, texels.size.z, enum_name(texels.layout), enum_name(texels.type));
  }

  void note_texture(GLuint id, const std::string& sampler) {
    if (!name(Argument::Texture, id, identifier(sampler) + "_texture")) return;
    Object& texture = recording.objects[{Argument::Texture, id}];
    GLint format = 0;
    glGetTextureLevelParameteriv(id, 0, GL_TEXTURE_WIDTH, &texture.size.width);
    glGetTextureLevelParameteriv(id, 0, GL_TEXTURE_HEIGHT, &texture.size.height);
    glGetTextureLevelParameteriv(id, 0, GL_TEXTURE_INTERNAL_FORMAT, &format);
    texture.is_depth = format != GL_RGBA8;
    texture.bytes.resize(4 * texture.size.pixels());
    glGetTextureImage(id, 0, texture.is_depth ? GL_DEPTH_COMPONENT : GL_RGBA,
                      texture.is_depth ? GL_FLOAT : GL_UNSIGNED_BYTE, static_cast<GLsizei>(texture.bytes.size()),
                      texture.bytes.data());
  }

  void note_vertex_array(GLuint program) {
    const Argument self{Argument::VertexArray, bound(GL_VERTEX_ARRAY_BINDING), ""};
    std::vector<Call> calls;
    std::set<int> bindings;
    for (const gl::Resource& input :
         program != 0 ? gl::resources_of(program, GL_PROGRAM_INPUT) : std::vector<gl::Resource>()) {
      for (int at = input.location; input.location >= 0 && at < input.location + gl::type_info(input.type).columns;
           ++at) {
        const auto get = [&](GLenum what) {
          GLint value = 0;
          glGetVertexAttribiv(static_cast<GLuint>(at), what, &value);
          return value;
        };
        if (get(GL_VERTEX_ATTRIB_ARRAY_ENABLED) == 0) continue;
        const int binding = get(GL_VERTEX_ATTRIB_BINDING);
        const bool whole = get(GL_VERTEX_ATTRIB_ARRAY_INTEGER) != 0;
        Call format{whole ? "glVertexArrayAttribIFormat" : "glVertexArrayAttribFormat",
                    {self, text(at), text(get(GL_VERTEX_ATTRIB_ARRAY_SIZE)),
                     text(enum_name(static_cast<GLenum>(get(GL_VERTEX_ATTRIB_ARRAY_TYPE)))),
                     text(get(GL_VERTEX_ATTRIB_RELATIVE_OFFSET))}};
        if (!whole) format.arguments.insert(format.arguments.begin() + 4, text("GL_FALSE"));
        calls.insert(calls.end(), {{"glEnableVertexArrayAttrib", {self, text(at)}},
                                   format,
                                   {"glVertexArrayAttribBinding", {self, text(at), text(binding)}}});
        const Argument source{Argument::Buffer, bound(GL_VERTEX_BINDING_BUFFER, binding), ""};
        const GLuint stride = bound(GL_VERTEX_BINDING_STRIDE, binding);
        use_buffer(source.object, "vertices",
                   fmt::format("attribute {}, `{} {}`, at {} of every {} bytes", at, gl::type_info(input.type).name,
                               input.name, get(GL_VERTEX_ATTRIB_RELATIVE_OFFSET), stride));
        if (!bindings.insert(binding).second) continue;
        calls.push_back({"glVertexArrayVertexBuffer",
                         {self, text(binding), source, text(bound(GL_VERTEX_BINDING_OFFSET, binding)), text(stride)}});
        if (const GLuint divisor = bound(GL_VERTEX_BINDING_DIVISOR, binding))
          calls.push_back({"glVertexArrayBindingDivisor", {self, text(binding), text(divisor)}});
      }
    }
    if (const GLuint indices = bound(GL_ELEMENT_ARRAY_BUFFER_BINDING))
      calls.push_back({"glVertexArrayElementBuffer", {self, {Argument::Buffer, indices, ""}}});
    if (name(self.kind, self.object, "vertex_array")) recording.objects[{self.kind, self.object}].set_up = calls;
  }

  const Scene& scene_;
  std::map<std::string, int> names_;
};

}  // namespace

Recording record_frame(const Scene& scene, const Technique& technique) {
  Recorder recorder(scene);
  trace_calls([&] { scene.clear(); }, [&](const Call& call) { recorder.hear(call, recorder.recording.state); });
  if (scene.model.effect->state.backdrop) {
    const Layer floor = scene.target().read()[0];
    recorder.recording.backdrop =
        std::string(floor.color.rgba.begin(), floor.color.rgba.end()) +
        std::string(reinterpret_cast<const char*>(floor.depth.data()), 4 * floor.depth.size());
  }
  trace_calls([&] { technique.frame(); }, [&](const Call& call) { recorder.hear(call, recorder.recording.frame); });
  gl::check_errors("recording a frame");
  const Target& target = scene.target();
  recorder.recording.objects[{Argument::Framebuffer, recorder.recording.state[0].arguments[1].object}].name = "target";
  for (int layer = 0; layer < scene.model.layers.count; ++layer)
    recorder.recording.objects[{Argument::Framebuffer, target.layer_framebuffer(layer)}].name =
        fmt::format("layer_of(target, {})", layer);
  return recorder.recording;
}

}  // namespace gsb
