#include "impl/own/translation.hpp"

#include <algorithm>
#include <array>
#include <memory>

#include "impl/base/text.hpp"
#include "impl/compiler/process.hpp"
#include "impl/gl/reflection.hpp"
#include "impl/own/feed_check.hpp"
#include "impl/own/undeclared.hpp"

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

ProgramSource original_source(const Compiled& compiled, bool watched = false) {
  ProgramSource source;
  for (const Compiled::Text& stage : compiled.stages)
    source.shaders.push_back(
        {original_names.at(source.shaders.size()), watched && !stage.watched.empty() ? stage.watched : stage.glsl});
  if (source.shaders.size() == 2)
    source.shaders.push_back({original_names[2], preprocess("shaders/interface/depth_only.frag.glsl", {})});
  return source;
}

// The driver's reason, or nothing if it takes them.
std::string refusal_of(const ProgramSource& source, const Effect& effect, ProgramCache& programs) {
  try {
    programs.get(source);
    return "";
  } catch (const CompileError& error) {
    const std::string_view text = error.what();
    if (const size_t link = text.find("does not link"); link != std::string_view::npos)
      return fmt::format("{}: the shaders do not link{}", effect.files[0], text.substr(link + 13));
    return std::string(text.substr(text.find('\n') + 1));
  }
}

// The author's text if the driver takes it, and otherwise its upgrade. Says in `why` why it is not the text.
SharedCompiled compile_for_driver(compiler::Request request, const Effect& effect, ProgramCache& programs,
                                  std::string& why) {
  const auto is_defined = [&](size_t stage, const Glsl& text, const std::string& name) {
    return device_defines(stage, text, name, programs);
  };
  SharedCompiled compiled = compile_with(request, is_defined);
  why = compiled->why_cross_compiled;
  const std::string refusal = refusal_of(original_source(*compiled), effect, programs);
  if (refusal.empty()) return compiled;
  request.upgrades = true;
  compiled = compile_with(request, is_defined);
  const std::string still = refusal_of(original_source(*compiled), effect, programs);
  if (!still.empty()) throw InputError("{}", with_loader_hint(still));
  std::string_view first = refusal;
  first = take_line(first);
  const size_t cause = first.rfind("error: ");
  if (why.empty())
    why = fmt::format("the driver refuses the text: {}", first.substr(cause == std::string_view::npos ? 0 : cause + 7));
  return compiled;
}

uint32_t program_number(GLuint program, GLenum name) {
  GLint value = 0;
  glGetProgramiv(program, name, &value);
  return static_cast<uint32_t>(value);
}

Original original_of(const Compiled& compiled, GLuint program) {
  Original original{original_source(compiled), program_number(program, GL_GEOMETRY_VERTICES_OUT),
                    std::max(program_number(program, GL_GEOMETRY_SHADER_INVOCATIONS), 1U),
                    compiled.reads_primitive_id || !compiled.expansion.unusable.empty()};
  if (std::ranges::any_of(compiled.stages, [](const Compiled::Text& stage) { return !stage.watched.empty(); }))
    original.watched = original_source(compiled, true);
  for (const compiler::Variable& each : compiled.variables) {
    if (each.written || !each.format.empty()) original.images[each.name] = {each.format, each.written};
  }
  original.can_emit = compiled.can_emit;
  original.bindings = compiled.bindings;
  original.aliases = compiled.aliases;
  original.undefined_macros = {compiled.undefined_macros.begin(), compiled.undefined_macros.end()};
  return original;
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

bool lie_apart(const std::vector<std::array<float, 4>>& viewports) {
  for (auto a = viewports.begin(); a != viewports.end(); ++a) {
    const auto overlaps = [&](const std::array<float, 4>& b) {
      const auto along = [&](size_t k) {
        return std::min((*a)[k] + (*a)[k + 2], b[k] + b[k + 2]) - std::max((*a)[k], b[k]) > 1e-6F;
      };
      return along(0) && along(1);
    };
    if (std::any_of(viewports.begin(), a, overlaps)) return false;
  }
  return true;
}

// Nothing unless the workload settles all of them.
std::vector<double> settled_numbers(const Feed& feed, const Values& values) {
  if (feed.kind == Feed::Named && feed.name != "time" && values.contains(feed.name)) return {values.at(feed.name)};
  std::vector<double> numbers = feed.kind == Feed::Numbers ? feed.numbers : std::vector<double>();
  for (const Feed& part : feed.parts) {
    const std::vector<double> more = settled_numbers(part, values);
    if (more.empty()) return {};
    numbers.insert(numbers.end(), more.begin(), more.end());
  }
  return numbers;
}

// A parameter that shaped the translation can no longer change without a new one.
void make_constant(const Feed& feed, std::vector<Parameter>& parameters) {
  for (const Feed& part : feed.parts) make_constant(part, parameters);
  const auto parameter = std::ranges::find(parameters, feed.name, &Parameter::name);
  if (parameter != parameters.end() && parameter->role == ParameterRole::Uniform)
    parameter->role = ParameterRole::Constant;
}

void hold_assumed_parameters(Effect& effect, const Compiled& compiled) {
  if (effect.assumptions.empty()) return;
  for (const std::string& name : compiled.consulted) {
    for (const Feeds* feeds : {&effect.uniforms, &effect.buffers}) {
      if (feeds->contains(name)) make_constant(feeds->at(name), effect.parameters);
    }
  }
}

// A material may turn any keyword on while it is in use.
bool is_idle_in_every_variant(const Engine& engine, compiler::Request request) {
  constexpr size_t most_variants = 16;  // each takes a compile
  const auto is_idle = [&](const std::vector<compiler::Source>& sources) {
    request.sources = sources;
    try {
      return compile_for_any_device(request)->expansion.idle;
    } catch (const InputError&) {
      return false;
    }
  };
  const auto variants = engine.variants(request.sources, most_variants);
  return variants && std::ranges::all_of(*variants, is_idle);
}

}  // namespace

compiler::Request request_for(const Engine& engine, const Effect& effect, const Values& values) {
  compiler::Request request{.sources = engine.sources(values), .layers = effect.layers_for(values).count};
  request.assumes = effect.assumes_values;
  if (lie_apart(effect.state.viewports))
    request.viewports = std::max(1, static_cast<int>(effect.state.viewports.size()));
  if (effect.draw) request.sources[0].first_instance = effect.draw->base_instance;
  for (const auto& [name, feed] : effect.inputs) {
    request.fed_attributes[name] = feed.name == "position" && feed.components.empty();
    // An engine's vertex buffer has no more than the mesh does.
    if (feed.is_implied && (feed.name == "uv" || feed.name == "position" || feed.name == "normal"))
      request.sources[0].widths[name] = feed.name == "uv" ? 2 : 3;
  }
  for (const Feeds* feeds : {&effect.uniforms, &effect.buffers}) {
    for (const auto& [name, feed] : *feeds)
      request.uniforms[name] = is_draw_parameter(name) ? std::vector<double>() : settled_numbers(feed, values);
  }
  return request;
}

SharedCompiled compile_for_any_device(compiler::Request request) {
  SharedCompiled compiled = compiler::compile_in_child(request);
  if (compiled->compiles()) return compiled;
  return compile_with(std::move(request),
                      [](size_t, const Glsl&, const std::string& name) { return name == "GL_core_profile"; });
}

void require_layout(const Compiled& compiled) {
  if (compiled.invocations > 0) return;
  const Compiled::Text& geometry = compiled.stages[1];
  if (geometry.errors.find("layout primitive") == std::string::npos && !geometry.errors.empty())
    throw InputError("{}", with_loader_hint(geometry.errors));
  throw InputError(
      "{}:1: a geometry shader needs lines such as `layout(points) in;` and `layout(points, max_vertices = 1) out;`, "
      "or a \"layout\" in effect.json",
      geometry.glsl[0].file);
}

SharedEffect translate_for_device(const Engine& engine, const Effect& loaded, const Values& values,
                                  ProgramCache& programs) {
  std::string why_cross_compiled;
  const compiler::Request request = request_for(engine, loaded, values);
  const SharedCompiled compiled = compile_for_driver(request, loaded, programs, why_cross_compiled);
  Effect effect = loaded;
  effect.for_workload = {};
  static_cast<Expansion&>(effect) = compiled->expansion;
  const SharedProgram program = programs.get(original_source(*compiled));
  require_layout(*compiled);
  // llvmpipe would crash on it.
  if (const uint32_t most = program_number(*program, GL_GEOMETRY_VERTICES_OUT); most < vertices_in(effect.output))
    throw InputError("{}: it may emit {} vertices, which is too few for any {}", compiled->stages[1].glsl[0].file, most,
                     topology_name(effect.output));
  if (effect.input != loaded.input || effect.output != loaded.output || effect.adjacency != loaded.adjacency)
    throw InputError("{}: which primitives it takes and emits must not depend on a keyword or on the device's macros",
                     engine.given[1].files.back());
  effect.original = original_of(*compiled, *program);
  effect.original->why_cross_compiled = why_cross_compiled;
  engine.complete(effect, *compiled, values);
  require_targets(effect, *compiled);
  require_fed(effect, *compiled, *program);

  if (!effect.unusable.empty()) effect.attributes = attributes_by_driver(*program);
  // What an attachment of floats holds after any other output is undefined.
  const auto is_colour = [](const gl::Resource& output) {
    return gl::type_info(output.type).scalar == 'f' &&
           (output.location == 0 || output.name == "gl_FragColor" || output.name == "gl_FragData");
  };
  effect.state.color_write &= std::ranges::any_of(gl::resources_of(*program, GL_PROGRAM_OUTPUT), is_colour);
  effect.inputs["gl_VertexID"] = {Feed::Named, "index"};
  hold_assumed_parameters(effect, *compiled);
  effect.idle = effect.idle && is_idle_in_every_variant(engine, request);
  return std::make_shared<const Effect>(std::move(effect));
}

}  // namespace gsb
