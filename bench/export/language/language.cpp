#include "bench/export/language/language.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <array>

#include "bench/export/language/bindings.hpp"
#include "bench/export/language/cross.hpp"
#include "bench/export/language/edits.hpp"
#include "bench/export/language/resources.hpp"
#include "bench/export/tidy/unit.hpp"
#include "impl/compiler/front/front_end.hpp"
#include "impl/compiler/front/whole_shaders.hpp"

namespace gsb {
namespace {

constexpr std::array<const char*, 5> language_names{"glsl", "essl", "vulkan", "hlsl", "msl"};

// An author's shader may be in any dialect, and have macros.
std::vector<ShaderSource> upgraded(std::vector<ShaderSource> shaders) {
  for (ShaderSource& shader : shaders) {
    if (std::ranges::any_of(shader.glsl, tidy::is_generated)) continue;
    const compiler::Stage stage = shader.name.ends_with(".vert")   ? compiler::Stage::Vertex
                                  : shader.name.ends_with(".geom") ? compiler::Stage::Geometry
                                                                   : compiler::Stage::Fragment;
    const compiler::StageCode code = compiler::compile_stage(
        {{shader.name}}, stage, {}, [&](const std::string& /*file*/) { return glsl_text(shader.glsl); });
    if (!code.upgraded.empty()) shader.glsl = code.upgraded;
  }
  return shaders;
}

// What makes the effect's clip space that of the language's API.
std::vector<std::string> clip_space_statements(const Model& model, Language language) {
  const RenderState& state = model.effect->state;
  const bool has_y_down = language.is_opengls() ? state.flip_y : model.effect->has_y_down();
  std::vector<std::string> statements;
  if (has_y_down && !viewport_turns_y(model, language)) statements.emplace_back("gl_Position.y = -gl_Position.y;");
  if (!language.is_opengls() && !state.depth_zero_to_one)
    statements.emplace_back("gl_Position.z = 0.5 * (gl_Position.z + gl_Position.w);");
  if (language.is_opengls() && state.depth_zero_to_one)
    statements.emplace_back("gl_Position.z = 2.0 * gl_Position.z - gl_Position.w;");
  return statements;
}

std::vector<ShaderSource> with_conventions(std::vector<ShaderSource> shaders, const Model& model, Language language) {
  const Effect& effect = *model.effect;
  for (ShaderSource& shader : shaders) {
    shader.glsl = with_standard_layouts(shader.glsl);
    if (!language.is_opengls()) shader.glsl = with_samplers_apart(shader.glsl);
    if (language.kind == Language::Essl) shader.glsl = without_varying_blocks(shader.glsl);
  }
  if (!shaders[0].name.ends_with(".vert")) return shaders;
  if (shaders[1].name.ends_with(".geom")) {
    shaders[1].glsl = before_each_emit(shaders[1].glsl, clip_space_statements(model, language));
    return shaders;
  }
  std::vector<std::string> last;
  if (language.kind == Language::Essl) last = interpolate_without_perspective(shaders[0].glsl, shaders.back().glsl);
  if (effect.output == Topology::Points && !effect.sizes_points() && language.kind != Language::Hlsl &&
      language.kind != Language::Glsl)
    last.push_back(fmt::format("gl_PointSize = {:.1f};", effect.state.point_size));
  std::ranges::copy(clip_space_statements(model, language), std::back_inserter(last));
  shaders[0].glsl = ending_with(shaders[0].glsl, last);
  return shaders;
}

// The text itself where the dialect has all that it uses, since SPIRV-Cross keeps no comment.
Translation for_opengl(const FrameProgram& program, const Model& model, Language language) {
  const std::vector<Slot> kept = kept_storage_slots(kept_bindings(model, language));
  Translation made{.shaders = {}, .slots = kept};
  for (const bool upgrades : {false, true}) {
    made.shaders =
        with_conventions(upgrades ? upgraded(program.source.shaders) : program.source.shaders, model, language);
    std::vector<ShaderSource> edited = made.shaders;
    const bool links = link_by_name(edited);
    for (ShaderSource& shader : edited) shader.glsl = in_dialect(shader, language, made.slots);
    const std::string errors = links ? compiler::errors_in(edited) : "its varyings cannot be given the same names";
    if (errors.empty()) return {edited, made.slots};
    spdlog::debug("the text will not do as {}: {}", language.title(), errors);
    made.slots = kept;
  }
  made = cross_for_opengl(made.shaders, kept, language);
  if (const std::string errors = compiler::errors_in(made.shaders); !errors.empty()) throw Unsupported("{}", errors);
  for (const ShaderSource& shader : made.shaders) {
    for (const GlslLine& line : shader.glsl) {
      if (line.text.starts_with("#extension")) throw Unsupported("{} needs `{}`", shader.name, line.text);
    }
  }
  return made;
}

// GLSL lets no function take a texture and a sampler that were put together at the call, and SPIRV-Cross does not write
// every packing of HLSL's. Such resources then stay as OpenGL had them.
Translation for_others(const Frame& frame, const FrameProgram& program, const Model& model, Language language) {
  const std::vector<ShaderSource> shaders = with_conventions(upgraded(program.source.shaders), model, language);
  DeclaredBindings kept = kept_bindings(model, language);
  const auto cross = [&] {
    std::vector<ShaderSource> edited = shaders;
    for (ShaderSource& shader : edited) shader.glsl = with_authors_resources(shader.glsl, kept);
    return cross_for_others(edited, frame, program, kept, language);
  };
  std::vector<std::string> remarks;
  try {
    return cross();
  } catch (const Unsupported&) {
    for (auto& [name, binding] : kept.by_name) {
      if (std::exchange(binding.is_separate, false))
        remarks.push_back(fmt::format("`{}` is a combined image sampler here, at your texture's binding.", name));
    }
    if (!std::exchange(kept.constant_buffers, {}).empty())
      remarks.emplace_back(
          "Your constant buffers could not be kept: their members are in the buffers of the table below.");
    if (remarks.empty()) throw;
  }
  Translation made = cross();
  made.remarks = remarks;
  return made;
}

std::vector<Translation> translate_all(const Frame& frame, const Model& model, Language language) {
  std::vector<Translation> all;
  for (const FrameProgram& program : frame.programs) {
    if (language.kind == Language::Glsl && language.version == 450) {
      all.push_back({program.source.shaders});
    } else if (language.is_opengls()) {
      all.push_back(for_opengl(program, model, language));
    } else {
      all.push_back(for_others(frame, program, model, language));
    }
  }
  return all;
}

}  // namespace

// WebGPU has no viewport that could.
bool viewport_turns_y(const Model& model, Language language) {
  const Effect& effect = *model.effect;
  return language.kind == Language::Vulkan && (model.limits.api == nullptr || model.limits.api->name != "webgpu") &&
         effect.has_y_down() && (effect.is_top_down() || effect.written_for == WrittenFor::Vulkan);
}

Language Language::named(const std::string& name, const Api* api) {
  const std::string wanted = !name.empty() ? name : (api != nullptr ? api->language : "glsl");
  Language language{static_cast<Kind>(std::ranges::find(language_names, wanted) - language_names.begin())};
  if (language.kind == Essl) language.version = 300;
  if (language.kind == Glsl && api != nullptr && api->language == "glsl")
    language.version = api->name == "gl33" ? 330 : 410;
  return language;
}

const char* Language::usual_api() const {
  return std::array<const char*, 5>{nullptr, "es31", "vulkan", "d3d11", "metal"}.at(kind);
}

std::string Language::title() const {
  if (is_opengls()) return fmt::format("GLSL{} {}.{:02}", kind == Essl ? " ES" : "", version / 100, version % 100);
  return kind == Vulkan ? "Vulkan's GLSL" : (kind == Hlsl ? "HLSL for shader model 5.0" : "Metal Shading Language 2.1");
}

std::vector<Translation> translate_programs(const Frame& frame, const Model& model, Language& language) {
  try {
    return translate_all(frame, model, language);
  } catch (const Unsupported& error) {
    if (language.kind != Language::Essl || language.version == 310 ||
        (model.limits.api != nullptr && model.limits.api->name == "webgl2"))
      throw InputError("nothing was written, since the shaders cannot be put into {}: {}", language.title(),
                       error.what());
  }
  language.version = 310;
  return translate_programs(frame, model, language);
}

}  // namespace gsb
