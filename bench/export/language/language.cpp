#include "bench/export/language/language.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <array>

#include "bench/export/language/cross.hpp"
#include "bench/export/language/edits.hpp"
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

std::vector<ShaderSource> with_conventions(std::vector<ShaderSource> shaders, const Effect& effect, Language language) {
  for (ShaderSource& shader : shaders) {
    shader.glsl = with_standard_layouts(shader.glsl);
    if (!language.is_opengls()) shader.glsl = with_samplers_apart(shader.glsl);
    if (language.kind == Language::Essl) shader.glsl = without_varying_blocks(shader.glsl);
  }
  if (!shaders[0].name.ends_with(".vert") || language.kind == Language::Glsl) return shaders;
  std::vector<std::string> last;
  if (language.kind == Language::Essl) last = interpolate_without_perspective(shaders[0].glsl, shaders.back().glsl);
  if (effect.output == Topology::Points && !effect.sizes_points() && language.kind != Language::Hlsl)
    last.push_back(fmt::format("gl_PointSize = {:.1f};", effect.state.point_size));
  // Vulkan's viewport can do that for a draw that came from there.
  if (!language.is_opengls() && effect.has_y_down() && !(language.kind == Language::Vulkan && effect.is_top_down()))
    last.emplace_back("gl_Position.y = -gl_Position.y;");
  if (!language.is_opengls() && !effect.state.depth_zero_to_one)
    last.emplace_back("gl_Position.z = 0.5 * (gl_Position.z + gl_Position.w);");
  shaders[0].glsl = ending_with(shaders[0].glsl, last);
  return shaders;
}

// The text itself where the dialect has all that it uses, since SPIRV-Cross keeps no comment.
Translation for_opengl(const FrameProgram& program, const Effect& effect, Language language) {
  Translation made;
  for (const bool upgrades : {false, true}) {
    made.shaders =
        with_conventions(upgrades ? upgraded(program.source.shaders) : program.source.shaders, effect, language);
    std::vector<ShaderSource> edited = made.shaders;
    const bool links = link_by_name(edited);
    for (ShaderSource& shader : edited) shader.glsl = in_dialect(shader, language, made.slots);
    const std::string errors = links ? compiler::errors_in(edited) : "its varyings cannot be given the same names";
    if (errors.empty()) return {edited, made.slots};
    spdlog::debug("the text will not do as {}: {}", language.title(), errors);
    made.slots.clear();
  }
  made = cross_for_opengl(made.shaders, language);
  if (const std::string errors = compiler::errors_in(made.shaders); !errors.empty()) throw Unsupported("{}", errors);
  for (const ShaderSource& shader : made.shaders) {
    for (const GlslLine& line : shader.glsl) {
      if (line.text.starts_with("#extension")) throw Unsupported("{} needs `{}`", shader.name, line.text);
    }
  }
  return made;
}

std::vector<Translation> translate_all(const Frame& frame, const Effect& effect, Language language) {
  std::vector<Translation> all;
  for (const FrameProgram& program : frame.programs) {
    if (language.kind == Language::Glsl && language.version == 450) {
      all.push_back({program.source.shaders});
    } else if (language.is_opengls()) {
      all.push_back(for_opengl(program, effect, language));
    } else {
      all.push_back(cross_for_others(with_conventions(upgraded(program.source.shaders), effect, language), frame,
                                     program, language));
    }
  }
  return all;
}

}  // namespace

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
    return translate_all(frame, *model.effect, language);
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
