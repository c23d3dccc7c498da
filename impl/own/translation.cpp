#include "impl/own/translation.hpp"

#include <algorithm>
#include <array>
#include <memory>

#include "impl/base/text.hpp"
#include "impl/compiler/process.hpp"
#include "impl/gl/reflection.hpp"
#include "impl/own/feed_check.hpp"

namespace gsb {
namespace {

using compiler::Compiled;
using SharedCompiled = std::shared_ptr<const Compiled>;

constexpr std::array<const char*, 3> original_names{"gs.vert", "gs.geom", "shade.frag"};

// Which macros a file tests may depend on what those make it include.
SharedCompiled compile_with(compiler::Request request,
                            const std::function<bool(size_t, const Glsl&, const std::string&)>& is_defined) {
  for (;;) {
    SharedCompiled compiled = compiler::compile_in_child(request);
    bool is_settled = true;
    for (size_t stage = 0; stage < compiled->stages.size(); ++stage) {
      for (const std::string& name : compiled->stages[stage].device_macros) {
        if (request.macros[stage].contains(name)) continue;
        request.macros[stage][name] = is_defined(stage, compiled->stages[stage].glsl, name);
        is_settled = false;
      }
    }
    if (is_settled) return compiled;
  }
}

// The driver is asked under the shader's own #version line. Mesa's cache may put compiling off until the link.
bool device_defines(size_t stage, const Glsl& text, const std::string& name, ProgramCache& programs) {
  const std::string code = glsl_code(text);
  const std::string_view first = trim(code);
  const std::string probe =
      fmt::format("{}\n#ifndef {}\n#error\n#endif\n{}void main() {{ {} }}\n", first.substr(0, first.find('\n')), name,
                  stage == 1 ? "layout(points) in;\nlayout(points, max_vertices = 1) out;\n" : "",
                  stage < 2 ? "gl_Position = vec4(0.0);" : "");
  try {
    return programs.get({{{original_names.at(stage), glsl_lines(probe, "")}}, {}, true}) != nullptr;
  } catch (const CompileError&) {
    return false;
  }
}

void require_layout(const Compiled& compiled) {
  if (compiled.invocations > 0) return;
  const Compiled::Text& geometry = compiled.stages[1];
  if (geometry.errors.find("layout primitive") == std::string::npos && !geometry.errors.empty())
    throw InputError("{}", geometry.errors);
  throw InputError(
      "{}:1: a geometry shader needs lines such as `layout(points) in;` and `layout(points, max_vertices = 1) out;`",
      geometry.glsl[0].file);
}

SharedProgram link_original(const Effect& effect, const ProgramSource& source, ProgramCache& programs) {
  try {
    return programs.get(source);
  } catch (const CompileError& error) {
    const std::string_view text = error.what();
    if (const size_t link = text.find("does not link"); link != std::string_view::npos)
      throw InputError("{}: the shaders do not link{}", effect.files[0], text.substr(link + 13));
    throw InputError("{}", text.substr(text.find('\n') + 1));
  }
}

uint32_t program_number(GLuint program, GLenum name) {
  GLint value = 0;
  glGetProgramiv(program, name, &value);
  return static_cast<uint32_t>(value);
}

// Where only the driver could read the shaders.
std::vector<Field> attributes_by_driver(GLuint program) {
  std::vector<Field> fields;
  for (const gl::Resource& input : gl::resources_of(program, GL_PROGRAM_INPUT)) {
    const gl::TypeInfo type = gl::type_info(input.type);
    for (int column = 0; column < type.columns && !input.name.starts_with("gl_"); ++column) {
      fields.push_back({.name = fmt::format("input{}", fields.size()),
                        .components = static_cast<uint32_t>(type.rows),
                        .scalar = type.scalar,
                        .variable = input.name,
                        .column = static_cast<uint32_t>(column)});
    }
  }
  if (fields.empty()) fields.push_back({"unused", 2});
  return fields;
}

void require_targets(const Effect& effect, const Compiled& compiled) {
  if (compiled.writes_layer && effect.layers.kind == Layers::Flat)
    throw InputError(
        R"({}: the geometry shader writes gl_Layer, so it needs "target": "cube", or "array" with "layers")",
        effect.files[0]);
  if (compiled.writes_viewport && effect.state.viewports.empty())
    throw InputError(R"({}: the geometry shader writes gl_ViewportIndex, so it needs "viewports")", effect.files[0]);
}

// A parameter that shaped the translation can no longer change without a new one.
void note_assumed(Effect& effect, const Compiled& compiled) {
  std::string names;
  for (const std::string& name : compiled.assumed) {
    names += (names.empty() ? "" : ", ") + name;
    for (const Feeds* feeds : {&effect.uniforms, &effect.buffers}) {
      const auto parameter =
          std::ranges::find(effect.parameters, feeds->contains(name) ? feeds->at(name).name : "", &Parameter::name);
      if (parameter != effect.parameters.end() && parameter->role == ParameterRole::Uniform)
        parameter->role = ParameterRole::Constant;
    }
  }
  if (!names.empty() && !effect.streams) effect.remarks.push_back("made for this workload's " + names);
}

}  // namespace

compiler::Request request_for(const std::vector<std::string>& files, const Effect& effect, const Values& values) {
  compiler::Request request{.files = files, .layers = effect.layers_for(values).count};
  for (const auto& [name, feed] : effect.inputs) request.fed_attributes[name] = feed.name == "position";
  for (const Feeds* feeds : {&effect.uniforms, &effect.buffers}) {
    for (const auto& [name, feed] : *feeds) {
      const bool is_settled = feed.kind == Feed::Named && feed.name != "time" && values.contains(feed.name);
      request.uniforms[name] = is_settled ? std::vector{values.at(feed.name)} : feed.numbers;
    }
  }
  return request;
}

SharedCompiled compile_for_any_device(compiler::Request request) {
  SharedCompiled compiled = compiler::compile_in_child(request);
  if (std::ranges::any_of(compiled->stages, [](const Compiled::Text& stage) { return !stage.errors.empty(); }))
    compiled = compile_with(std::move(request),
                            [](size_t, const Glsl&, const std::string& name) { return name == "GL_core_profile"; });
  require_layout(*compiled);
  return compiled;
}

SharedEffect translate_for_device(const std::vector<std::string>& files, const Effect& loaded, const Values& values,
                                  ProgramCache& programs) {
  const SharedCompiled compiled =
      compile_with(request_for(files, loaded, values), [&](size_t stage, const Glsl& text, const std::string& name) {
        return device_defines(stage, text, name, programs);
      });
  Effect effect = loaded;
  effect.for_workload = {};
  static_cast<Expansion&>(effect) = compiled->expansion;
  ProgramSource source;
  for (size_t stage = 0; stage < original_names.size(); ++stage) {
    source.shaders.push_back(
        {original_names.at(stage), stage < files.size() ? compiled->stages[stage].glsl
                                                        : preprocess("shaders/interface/depth_only.frag.glsl", {})});
  }
  const SharedProgram program = link_original(effect, source, programs);
  require_layout(*compiled);
  if (effect.input != loaded.input || effect.output != loaded.output || effect.adjacency != loaded.adjacency)
    throw InputError("{}: which primitives it takes and emits must not depend on the device's macros", files[1]);
  effect.original = {source, program_number(*program, GL_GEOMETRY_VERTICES_OUT),
                     std::max(program_number(*program, GL_GEOMETRY_SHADER_INVOCATIONS), 1U),
                     compiled->reads_primitive_id || !effect.unusable.empty()};
  require_targets(effect, *compiled);
  require_fed(effect, *compiled, *program);

  if (!effect.unusable.empty()) effect.attributes = attributes_by_driver(*program);
  const auto is_colour = [](const gl::Resource& output) {
    return output.name != "gl_FragDepth" && output.name != "gl_SampleMask";
  };
  effect.state.color_write &= std::ranges::any_of(gl::resources_of(*program, GL_PROGRAM_OUTPUT), is_colour);
  effect.inputs["gl_VertexID"] = {Feed::Named, "index"};
  note_assumed(effect, *compiled);
  for (const auto& [alias, own] : compiled->aliases) {
    for (const auto& [name, feed] : loaded.uniforms) {
      if (name.substr(0, name.find_first_of(".[")) == own) effect.uniforms[alias + name.substr(own.size())] = feed;
    }
  }
  return std::make_shared<const Effect>(std::move(effect));
}

}  // namespace gsb
