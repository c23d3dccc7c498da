#include "impl/compiler/front/program.hpp"

#include <algorithm>

#include "impl/base/text.hpp"
#include "impl/compiler/front/declared_bindings.hpp"
#include "impl/compiler/front/from_spirv.hpp"
#include "impl/compiler/front/refusals.hpp"
#include "impl/compiler/front/upgrade.hpp"
#include "impl/compiler/front/watch.hpp"
#include "impl/compiler/hlsl/hlsl_program.hpp"
#include "impl/compiler/hlsl/registers.hpp"

namespace gsb::compiler {
namespace {

void make_modules(Program& program) {
  for (size_t i = 0; i < program.codes.size(); ++i) {
    const StageCode& code = program.codes[i];
    program.modules.at(i) = code.spirv.empty() ? nullptr : std::make_unique<Module>(code.spirv);
  }
}

// Code for Vulkan need not have a word that OpenGL lacks, but it may give one name to two blocks, or to members of two.
bool blocks_clash(const Program& program) {
  std::map<std::string, std::string> blocks;
  for (const std::unique_ptr<Module>& module : program.modules) {
    for (const uint32_t id : module ? module->resources() : Ids()) {
      const cross::SPIRType& type = module->innermost(module->type_of(id));
      if (!module->is_block(type) || !module->has_decoration(id, spv::DecorationBinding)) continue;
      const std::string facts =
          fmt::format("{} {} {}", module->get_name(type.self), module->get_decoration(id, spv::DecorationBinding),
                      type.member_types.size());
      if (blocks.try_emplace(module->get_name(type.self), facts).first->second != facts) return true;
      for (uint32_t i = 0; module->get_name(id).empty() && i < type.member_types.size(); ++i) {
        if (blocks.try_emplace("." + module->get_member_name(type.self, i), facts).first->second != facts) return true;
      }
    }
  }
  return false;
}

// glslang then reads the result, so that the analysis meets only the SPIR-V that glslang writes.
void leave_vulkan(const Request& request, Program& program, Compiled& compiled) {
  SpirvToGlsl converter;
  for (size_t i = 0; i < program.codes.size(); ++i) {
    const auto stage = static_cast<Stage>(i);
    StageCode& code = program.codes[i];
    Source source = request.sources[i];
    if (!code.is_vulkans) code = compile_for_vulkan(code, stage);
    if (code.spirv.empty()) throw InputError("by Vulkan's rules, which these shaders follow:\n{}", code.errors);
    if (!code.text.empty()) source.entry.clear();
    std::string text = converter.convert(code.spirv, stage, source);
    code = compile_stage({{source.files.back() + " (cross-compiled)"}}, stage, request.macros[i],
                         [&](const std::string& /*file*/) { return text; });
  }
  compiled.constants = converter.constants;
  program.geometry_has_constants = converter.geometry_has_constants;
  compiled.slots = converter.slots;
  compiled.bindings = converter.bindings;
  compiled.written_for = WrittenFor::Vulkan;
  for (const auto& [name, value] : request.sources[0].constants) {
    if (!compiled.constants.contains(name))
      throw InputError("{}: no shader has the specialisation constant '{}'", request.sources[0].files.back(), name);
  }
}

void read_glsl(const Request& request, const ReadBytes& read, const Progress& progress, Program& program,
               Compiled& compiled) {
  const auto read_text = [&](const std::string& file) { return decode_text(read(file), file); };
  for (size_t i = 0; i < request.sources.size(); ++i) {
    const Source& source = request.sources[i];
    if (progress) progress(source.files.back());
    if (const std::string bytes = read(source.files.back()); is_spirv(bytes)) {
      program.codes.push_back({.text = {}, .is_vulkans = true, .spirv = spirv_words(bytes)});
      compiled.why_cross_compiled = "they came as SPIR-V";
    } else {
      program.codes.push_back(compile_stage(source, static_cast<Stage>(i), request.macros[i], read_text));
      const std::string code = glsl_code(program.codes.back().text);
      for (const std::string_view word : words_in(code)) compiled.words.emplace(word);
      compiled.undefined_macros.merge(program.codes.back().tested_macros);
      compiled.foreign_directives.merge(program.codes.back().foreign_directives);
      compiled.missing_includes.merge(program.codes.back().missing_includes);
      compiled.subroutines.merge(program.codes.back().subroutines);
    }
  }
  for (const StageCode& code : program.codes) {
    for (const std::string& name : code.defined_macros) compiled.undefined_macros.erase(name);
  }
  for (const auto& [name, function] : request.sources[0].subroutines) {
    if (!compiled.words.contains(name))
      throw InputError("{}: no shader has the subroutine uniform '{}'", request.sources[0].files.back(), name);
  }
}

// As with Vulkan's, glslang reads the GLSL that comes of it.
void read_hlsl(const Request& request, const ReadBytes& read, const Progress& progress, Program& program,
               Compiled& compiled) {
  if (progress) progress(request.sources[1].files.back());
  const hlsl::HlslProgram linked(hlsl::by_stage(request.sources), read);
  for (size_t i = 0; i < linked.stages.size(); ++i) {
    const std::string& file = request.sources[i].files.back();
    if (progress) progress(file);
    std::string text = linked.glsl(i, &compiled.bindings.sampled);
    program.codes.push_back(compile_stage({{file + " (cross-compiled)"}}, static_cast<Stage>(i), request.macros[i],
                                          [&](const std::string& /*file*/) { return text; }));
    for (const Token& token : linked.stages[i].unit->tokens) compiled.words.insert(token.text);
    if (request.sources[0].language == SourceLanguage::Hlsl)
      hlsl::add_declared_bindings(*linked.stages[i].unit, linked.files.packs_rows, compiled.bindings);
  }
  compiled.written_for =
      request.sources[0].language == SourceLanguage::Unity ? WrittenFor::Unity : WrittenFor::Direct3D;
  compiled.why_cross_compiled = "they are written in HLSL";
  compiled.missing_includes = linked.files.missing;
  compiled.stood_in = linked.files.stood_in;
  compiled.findings = linked.findings;
  compiled.effect_state = linked.effect_state;
  if (linked.linked.numbers_by_instance) compiled.findings.emplace_back("SV_InstanceID is each point's number");
  if (request.sources[0].language == SourceLanguage::Hlsl)
    std::ranges::set_difference(linked.files.tested_macros, linked.files.defined_macros,
                                std::inserter(compiled.undefined_macros, compiled.undefined_macros.end()));
}

}  // namespace

Program read_program(const Request& request, const ReadBytes& read, const Progress& progress, Compiled& compiled) {
  const auto read_and_note = [&](const std::string& file) {
    std::string bytes = read(file);
    compiled.files[file] = content_hash(bytes);
    return bytes;
  };
  Program program;
  std::string& why = compiled.why_cross_compiled;
  (request.sources[0].language == SourceLanguage::Glsl ? read_glsl : read_hlsl)(request, read_and_note, progress,
                                                                                program, compiled);
  program.aliases = upgrade_aliases();
  for (const auto& [uniform, pair] : compiled.bindings.sampled) {
    if (pair.has_sampler()) program.aliases[uniform] = pair.texture;
  }
  const bool is_vulkans = std::ranges::any_of(program.codes, &StageCode::is_vulkans);
  if (!is_vulkans) make_modules(program);
  if (is_vulkans || blocks_clash(program)) {
    if (why.empty()) why = "they are written for Vulkan";
    leave_vulkan(request, program, compiled);
    make_modules(program);
  }
  for (size_t i = 0; i < program.codes.size(); ++i) {
    const StageCode& code = program.codes[i];
    const auto stage = static_cast<Stage>(i);
    refuse_texture_handles(code);
    if (code.spirv.empty()) name_foreign_words(code, stage);
    if (program.modules.at(i))
      refuse_side_effects(*program.modules.at(i), code.is_of_upgraded ? code.upgraded : code.text);
    if (program.modules.at(i) && compiled.written_for == WrittenFor::OpenGl)
      add_glsl_bindings(*program.modules.at(i), code.expanded, compiled.bindings);
    if (why.empty()) why = code.why_upgrade;
    const bool upgrades = (request.upgrades || !code.why_upgrade.empty()) && !code.upgraded.empty();
    compiled.stages.push_back({upgrades ? code.upgraded : code.text, with_loops_watched(code.upgraded, stage),
                               code.device_macros, code.errors});
  }
  return program;
}

}  // namespace gsb::compiler
