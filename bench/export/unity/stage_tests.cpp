#include "bench/export/unity/stage_tests.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "impl/base/text.hpp"

namespace gsb::unity {
namespace {

// In the vertex stage this gives what the condition gave in the geometry stage. In the fragment stage it is the same.
std::string with_stages_swapped(const std::string& condition) {
  return with_words_replaced(
      condition, {{"SHADER_STAGE_VERTEX", "SHADER_STAGE_GEOMETRY"}, {"SHADER_STAGE_GEOMETRY", "SHADER_STAGE_VERTEX"}});
}

/// An #if with its #elifs and its #else.
struct Branches {
  std::optional<bool> serves_both;  // nothing if it stays as it is
  std::string none_before{};        // "!(A) && !(B) && "

  // Two branches may have to be taken, so each then becomes an #if of its own. Nothing if the directive stays.
  std::string rewritten(const Directive& directive) {
    const std::string own = directive.condition();
    if (!serves_both || (!*serves_both && with_stages_swapped(own) == own)) return "";
    if (!*serves_both)
      return fmt::format("#{0} (defined({1}) && ({2})) || (!defined({1}) && ({3}))", directive.opens() ? "if" : "elif",
                         merged_stages_keyword, with_stages_swapped(own), own);
    const std::string taken = none_before + (own.empty() ? "1" : "(" + own + ")");
    none_before += "!(" + own + ") && ";
    return fmt::format("{}#if ({}) || (defined({}) && {})", directive.opens() ? "" : "#endif\n", taken,
                       merged_stages_keyword, with_stages_swapped(taken));
  }
};

// The variant's functions, both as the merged vertex stage has them.
bool keeps_its_code(const Variant& variant, const std::map<std::string, std::string>& merged) {
  std::vector<compiler::Source> sources = with_files(variant.studied, merged);
  for (compiler::Source& source : sources) {
    source.defines.insert({{merged_stages_keyword, "1"}, {"SHADER_STAGE_VERTEX", "1"}});
    source.undefined.insert("SHADER_STAGE_GEOMETRY");
  }
  try {
    return have_one_text(*program_of(sources), *variant.program);
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

StageTests stage_tests_in(const std::vector<PassStudy>& studies) {
  StageTests tests;
  for (const PassStudy& study : studies) {
    for (const std::string& place : study.outline->text.stage_tests) {
      const auto needs_it = [&](const PassStudy& each) { return each.of_vertex.has(place); };
      if (study.of_geometry.has(place)) tests[place] = std::ranges::any_of(studies, needs_it);
    }
  }
  return tests;
}

bool tests_stages(const PassStudy& study) {
  return std::ranges::any_of(study.outline->text.tested,
                             [](const std::string& word) { return word.starts_with("SHADER_STAGE_"); });
}

Glsl with_stages_merged(Glsl lines, const StageTests& tests) {
  if (tests.empty()) return lines;
  TokenText text(std::move(lines));
  std::vector<Branches> open;
  for (size_t at = 0; at < text.tokens.size(); ++at) {
    if (!text.tokens[at].in_directive) continue;
    const Directive directive(text, at);
    at = directive.all.end - 1;
    if (directive.opens())
      open.push_back({tests.contains(directive.place) ? std::optional(tests.at(directive.place)) : std::nullopt});
    if (open.empty()) continue;
    const std::string rewritten = directive.opens() || directive.continues() ? open.back().rewritten(directive) : "";
    for (size_t i = directive.all.first; i < directive.all.end && !rewritten.empty(); ++i)
      text.replace(i, i == directive.all.first ? rewritten : "");
    if (directive.closes()) open.pop_back();
  }
  Glsl merged;
  for (const GlslLine& line : text.edited()) {
    std::string_view rest = line.text;
    while (rest.find('\n') != std::string_view::npos)
      merged.push_back({std::string(take_line(rest)), line.file, line.number});
    merged.push_back({std::string(rest), line.file, line.number});
  }
  return merged;
}

void require_mergeable_stages(const Rewrite& rewrite) {
  if (std::ranges::none_of(rewrite.studies, tests_stages)) return;
  const StageTests tests = stage_tests_in(rewrite.studies);
  std::map<std::string, std::string> merged;
  const auto add = [&](const std::string& file) {
    merged[file] = glsl_text(with_stages_merged(glsl_lines(rewrite.main.given[0].reader->text(file), file), tests));
  };
  for (const hlsl::ShaderLab* shader : rewrite.shaders()) add(shader->file);
  for (const compiler::Included& each : rewrite.own_includes()) add(each.file);
  for (const PassStudy& study : rewrite.studies) {
    for (const Variant& variant : study.variants) {
      if (keeps_its_code(variant, merged)) continue;
      const auto shared = std::ranges::find_if(
          tests, [&](const auto& each) { return each.second && study.of_geometry.has(each.first); });
      throw InputError(
          "{}: SHADER_STAGE_VERTEX or SHADER_STAGE_GEOMETRY gives one name two meanings{}, and both functions must now "
          "run in one stage; give each meaning a name of its own",
          shared != tests.end() ? shared->first : study.pass().place, variant.words);
    }
  }
}

}  // namespace gsb::unity
