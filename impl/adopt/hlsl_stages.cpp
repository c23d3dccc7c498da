#include "impl/adopt/hlsl_stages.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "impl/adopt/loader.hpp"
#include "impl/adopt/words.hpp"
#include "impl/base/bounds.hpp"
#include "impl/base/files.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/all_includes.hpp"
#include "impl/compiler/front/from_spirv.hpp"
#include "impl/compiler/hlsl/hlsl_program.hpp"
#include "impl/own/sources.hpp"
#include "impl/own/translation.hpp"
#include "impl/own/unity/unity_engine.hpp"

namespace gsb {
namespace {

struct HandedFile {
  std::string stage;  // if the user has named it
  std::string path;
  std::set<std::string> words;  // in lower case

  [[nodiscard]] bool has_extension(const std::set<std::string>& any) const {
    return any.contains(lower(to_text(to_path(path).extension())));
  }
  [[nodiscard]] bool mentions(const std::string& start) const {
    const auto found = words.lower_bound(start);
    return found != words.end() && found->starts_with(start);
  }
  [[nodiscard]] bool is_called(const char* names) const { return Name(to_text(to_path(path).filename())).has(names); }
};

// Some engines keep GLSL in a .fx or a .shader, so the words decide.
bool are_hlsl(const std::vector<HandedFile>& files) {
  const auto is_glsl = [](const HandedFile& file) {
    return file.mentions("emitvertex") || file.mentions("gl_position");
  };
  const auto is_hlsl = [](const HandedFile& file) {
    const bool has_stream =
        file.mentions("trianglestream") || file.mentions("linestream") || file.mentions("pointstream");
    return has_stream || file.has_extension({".hlsl", ".fx"});
  };
  return std::ranges::none_of(files, is_glsl) && std::ranges::any_of(files, is_hlsl);
}

// One that is named for the stage; or else one that has its words; or else the geometry shader's, which may have all.
Json stages_among(std::vector<HandedFile> files) {
  std::erase_if(files, [&](const HandedFile& each) {
    return each.stage.empty() && each.has_extension({".hlsli", ".fxh", ".cginc", ".h"}) &&
           !each.mentions("maxvertexcount");
  });
  if (files.empty()) throw InputError("--from needs a geometry shader, and not only its includes");
  Json shaders{{"language", "hlsl"}, {"vertex", nullptr}, {"geometry", nullptr}, {"fragment", nullptr}};
  const auto take = [&](const char* stage, const std::function<bool(const HandedFile&)>& fits) {
    const auto found = std::ranges::find_if(
        files, [&](const HandedFile& each) { return each.stage == stage || (each.stage.empty() && fits(each)); });
    if (found == files.end() || !shaders[stage].is_null()) return;
    shaders[stage]["file"] = found->path;
    files.erase(found);
  };
  for (const char* stage : compiler::stage_names) take(stage, [](const HandedFile&) { return false; });
  take("geometry", [](const HandedFile& each) { return each.mentions("maxvertexcount"); });
  take("geometry", [&](const HandedFile& each) { return each.is_called("gs|geom|geometry") || files.size() == 1; });
  take("fragment", [](const HandedFile& each) { return each.is_called("ps|fs|pixel|frag|fragment"); });
  take("vertex", [](const HandedFile& each) { return each.is_called("vs|vert|vertex"); });
  take("fragment", [](const HandedFile& each) { return each.mentions("sv_target"); });
  take("vertex", [](const HandedFile&) { return true; });
  if (shaders["geometry"].is_null()) throw InputError("--from needs a geometry shader: no file has [maxvertexcount]");
  if (!files.empty())
    throw InputError("{}: each stage has its file already; put a shared one in front with --prefix", files[0].path);
  for (const char* stage : {"vertex", "fragment"}) {
    if (shaders[stage].is_null()) shaders[stage] = shaders["geometry"];
  }
  return shaders;
}

void tell_of_pass(const UnityEngine& unity, std::vector<std::string>& findings) {
  std::vector<std::string> others;
  for (const compiler::hlsl::Pass& pass : unity.shader.passes) {
    if (&pass != &unity.pass && !pass.entry("geometry").empty()) others.push_back(pass.title());
  }
  if (unity.shader.passes.size() > 1)
    findings.push_back(unity.pass.title() + " is taken; " +
                       (others.empty()
                            ? "no other in this file has a geometry shader"
                            : fmt::format("--pass takes another with a geometry shader: {}", fmt::join(others, ", "))));
  for (const compiler::hlsl::ShaderUse& use : unity.shader.uses) {
    if (!use.names_unitys_own()) findings.push_back(use.title() + " is not timed, and may have a geometry shader");
  }
  std::vector<std::string> properties;
  std::vector<std::string> keywords;
  for (const Parameter& each : unity.parameters) {
    const std::string value = each.name + "=" + spell_value(each, each.initial);
    (each.type == ParameterType::Bool ? keywords : properties).push_back(value);
  }
  if (!properties.empty()) findings.push_back(fmt::format("properties, for --set: {}", fmt::join(properties, " ")));
  if (!keywords.empty()) findings.push_back(fmt::format("keywords, for --set: {}", fmt::join(keywords, " ")));
}

}  // namespace

std::optional<Json> hlsl_shaders(const Handed& handed) {
  std::vector<HandedFile> files;
  std::vector<std::string> unitys;
  Json spirv = Json::object();
  for (const std::string& each : handed.files) {
    const auto [stage, path] = for_stage(each);
    const std::string bytes = read_file(to_path(path), bounds::source_file_bytes);
    if (compiler::is_spirv(bytes)) {
      for (const compiler::Stage own : compiler::stages_in_spirv(bytes))
        spirv[compiler::stage_names.at(static_cast<size_t>(own))] = path;
      continue;
    }
    const std::string text = decode_text(bytes, path);
    if (compiler::hlsl::is_shaderlab(text)) unitys.push_back(path);
    const std::string code = lower(glsl_code(glsl_lines(text, path)));
    const std::vector<std::string_view> words = words_in(code);
    files.push_back({stage, path, {words.begin(), words.end()}});
  }
  if (unitys.size() > 1) throw InputError("{}: an effect is one .shader, and this is the second", unitys[1]);
  if (unitys.empty() && !are_hlsl(files)) {
    if (!handed.pass.empty()) throw InputError("--pass is for Unity's .shader and for an .fx");
    return std::nullopt;
  }
  if (!handed.sections.empty()) throw InputError("--section is for GLSL; in HLSL, choose with --pass or --entry");
  if (!unitys.empty() && !handed.prefixes.empty())
    throw InputError("--prefix: Unity puts nothing in front of a .shader");
  Json shaders = unitys.empty() ? stages_among(files) : Json{{"unity", unitys[0]}};
  if (!handed.pass.empty()) shaders["pass"] = handed.pass;
  if (!spirv.empty()) shaders["spirv"] = spirv;
  return shaders;
}

void find_hlsl_include_folders(Json& shaders) {
  for (size_t stage = 0; stage < sources_to_survey(shaders).size(); ++stage) {
    compiler::Source source = sources_to_survey(shaders)[stage];
    const size_t given = source.include_folders.size();
    compiler::all_includes(source, true);
    for (size_t i = given; i < source.include_folders.size(); ++i)
      shaders["include"].push_back(source.include_folders[i]);
  }
}

std::shared_ptr<const compiler::Compiled> survey_hlsl(Json& shaders, std::vector<std::string>& findings) {
  const std::shared_ptr<const Engine> engine = engine_for(sources_to_survey(shaders));
  if (const auto* unity = dynamic_cast<const UnityEngine*>(engine.get())) tell_of_pass(*unity, findings);
  auto survey = compile_for_any_device({.sources = engine->sources(engine->defaults()), .surveys = true});
  require_layout(*survey);
  std::ranges::copy(survey->findings, std::back_inserter(findings));
  for (const auto& [name, error] : survey->missing_includes) take_as_empty(name, shaders, findings);
  return survey;
}

std::map<std::string, std::string> whole_hlsl(Json shaders) {
  find_hlsl_include_folders(shaders);
  const std::shared_ptr<const Engine> engine = engine_for(sources_to_survey(shaders));
  const compiler::hlsl::HlslProgram program(
      compiler::hlsl::by_stage(engine->sources(engine->defaults())),
      [&](const std::string& file) { return engine->given[0].reader->source(file); });
  std::map<std::string, std::string> files;
  for (size_t i = 0; i < program.stages.size(); ++i)
    files[fmt::format("{}.hlsl", compiler::stage_names.at(i))] = glsl_text(program.linked.texts[i]);
  return files;
}

}  // namespace gsb
