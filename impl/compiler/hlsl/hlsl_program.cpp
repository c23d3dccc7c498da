#include "impl/compiler/hlsl/hlsl_program.hpp"

#include <algorithm>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/front/from_spirv.hpp"
#include "impl/compiler/front/refusals.hpp"
#include "impl/compiler/hlsl/entries.hpp"
#include "impl/compiler/hlsl/glslang_hlsl.hpp"
#include "impl/compiler/hlsl/include_search.hpp"
#include "impl/compiler/hlsl/legalise.hpp"
#include "impl/compiler/hlsl/shaderlab.hpp"
#include "impl/compiler/hlsl/to_glsl.hpp"
#include "impl/compiler/hlsl/typed/explicit_hlsl.hpp"

namespace gsb::compiler::hlsl {
namespace {

// gsbench poses as Unity's OpenGL back end, so that depth runs from -w to w and no picture is upside down.
void define_as_unity(Source& source, Stage stage) {
  const std::string stage_macro =
      stage == Stage::Compute ? "COMPUTE" : upper(stage_names.at(static_cast<size_t>(stage)));
  source.defines.insert({{"SHADER_API_GLCORE", "1"},
                         {"SHADER_API_DESKTOP", "1"},
                         {"SHADER_TARGET", "50"},
                         {"UNITY_VERSION", "202230"},
                         {"UNITY_PBS_USE_BRDF1", "1"},
                         {"UNITY_COMPILER_HLSL", "1"},
                         {"SHADER_STAGE_" + stage_macro, "1"}});
}

Glsl code_of_pass(const ShaderLab& shader, const Pass& pass, Source& source, Stage stage) {
  source.defines.merge(macros_of_pass(pass));
  if (pass.language == "CG") source.preamble = cg_preamble();
  source.entry = pass.entry(stage_names.at(static_cast<size_t>(stage)));
  Glsl code;
  for (const Span span : pass.code) std::ranges::copy(shader.lines(span), std::back_inserter(code));
  return code;
}

// It completes the source, as Unity would, and gives the names of the shader's properties.
Glsl code_of(Source& source, Stage stage, const ReadText& read, std::set<std::string>& properties) {
  if (source.language == SourceLanguage::Unity) define_as_unity(source, stage);
  if (source.language == SourceLanguage::Unity && stage != Stage::Compute) {
    const ShaderLab shader(read(source.files.back()), source.files.back());
    for (const Property& property : shader.properties) properties.insert(property.name);
    const auto is_it = [&](const Pass& pass) { return std::to_string(pass.number) == source.pass; };
    const auto numbered = std::ranges::find_if(shader.passes, is_it);
    return code_of_pass(shader, numbered != shader.passes.end() ? *numbered : shader.choose(source.pass), source,
                        stage);
  }
  Glsl code;
  for (const std::string& file : source.files)
    std::ranges::copy(glsl_lines(read(file), file), std::back_inserter(code));
  return code;
}

}  // namespace

std::map<Stage, Source> by_stage(const std::vector<Source>& sources) {
  std::map<Stage, Source> all;
  for (size_t i = 0; i < sources.size(); ++i) all[static_cast<Stage>(i)] = sources[i];
  return all;
}

HlslProgram::HlslProgram(std::map<Stage, Source> sources, ReadText read)
    : sources_(std::move(sources)), read_(std::move(read)) {
  const ReadText read_text = [&](const std::string& file) { return decode_text(read_(file), file); };
  EntryFinder finder;
  Stage busy = Stage::Geometry;
  try {
    for (const Stage stage : {Stage::Geometry, Stage::Vertex, Stage::Fragment, Stage::Compute}) {
      if (!sources_.contains(busy = stage)) continue;
      Source& source = sources_.at(stage);
      std::set<std::string> properties;
      const Glsl code = code_of(source, stage, read_text, properties);
      auto unit = std::make_unique<Unit>(preprocess_stage(code, source, read_text, files));
      std::optional<Signature> entry = finder.find(*unit, source, stage);
      if (entry)
        stages.insert(stage == Stage::Vertex ? stages.begin() : stages.end(),
                      {stage, std::move(unit), std::move(*entry), std::move(properties)});
    }
  } catch (const InputError& error) {
    refuse(error.what(), busy);
  }
  findings = finder.findings;
  effect_state = finder.state;
  linked = link(stages, sources_.begin()->second);
}

void HlslProgram::refuse(const std::string& errors, Stage stage) const {
  std::string text;
  for (const auto& [name, error] : files.missing) text += error + "\n";
  if (!text.empty()) throw InputError("{}Give its folder with -I. Without it:\n{}", text, errors);
  const bool lacks_a_name = errors.find("unknown variable") != std::string::npos ||
                            errors.find("no matching") != std::string::npos ||
                            errors.find("nothing declares") != std::string::npos;
  if (lacks_a_name && !files.stood_in.empty())
    text +=
        "\nIf that name is Unity's, gsbench's stand-ins for its includes lack it: give `new` the real ones with -I.";
  if (stage == Stage::Fragment)
    text += "\nThis is the fragment stage. `new --entry fragment:none` does without it, and draws only depth.";
  throw InputError("{}{}", errors, text);
}

std::string HlslProgram::glsl(size_t number, SampledTextures* sampled) const {
  const ReadStage& own = stages.at(number);
  const Source& source = sources_.at(own.stage);
  const NamePair name_pair = pair_namer(*own.unit, source, sampled);
  if (!source.spirv.empty()) {
    const std::string bytes = read_(source.spirv);
    if (!is_spirv(bytes) || std::ranges::count(stages_in_spirv(bytes), own.stage) == 0)
      throw InputError("{}: it is not the SPIR-V of a {} shader", source.spirv,
                       stage_names.at(static_cast<size_t>(own.stage)));
    return to_glsl(spirv_words(bytes), own.mended, name_pair, source.spirv);
  }
  Glsl text;
  try {
    text = typed::explicit_hlsl(linked.texts.at(number), files.row_major_lines);
  } catch (const InputError& error) {
    refuse(error.what(), own.stage);
  }
  std::string errors;
  std::vector<uint32_t> words = hlsl_to_spirv(glsl_text(text), own.stage, errors);
  if (words.empty()) refuse(locate_messages(errors, text), own.stage);
  words = legalised(words, text);
  if (own.stage != Stage::Compute) refuse_side_effects(Module(words), text);
  return to_glsl(words, own.mended, name_pair, source.files.back());
}

}  // namespace gsb::compiler::hlsl
