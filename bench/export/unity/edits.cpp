#include "bench/export/unity/edits.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "bench/export/unity/export_names.hpp"
#include "bench/export/unity/stage_tests.hpp"
#include "bench/export/unity/stages.hpp"
#include "bench/export/unity/stream_editor.hpp"
#include "impl/base/embedded.hpp"
#include "impl/base/files.hpp"
#include "impl/base/folder_layout.hpp"
#include "impl/base/paths.hpp"
#include "impl/base/text.hpp"

namespace gsb::unity {
namespace {

// As it was, down to whether it ends in a line break.
std::string text_of(const Glsl& lines, std::string_view before) {
  std::string text = glsl_text(lines);
  if (!before.ends_with('\n') && !text.empty()) text.pop_back();
  return text;
}

// Its name, or nothing.
std::string pragma_of(const std::string& line) {
  const std::vector<std::string_view> words = words_in(line);
  return trim(line).starts_with('#') && words.size() > 1 && words[0] == "pragma" ? std::string(words[1]) : "";
}

// Those in the effect's folder lie as they do there, below the deepest folder that holds them all.
FolderLayout layout_of(const Rewrite& rewrite, const std::vector<compiler::Included>& includes) {
  const fs::path folder = whole_path(rewrite.main.given[0].reader->folder());
  std::set<fs::path> files;
  for (const hlsl::ShaderLab* shader : rewrite.shaders()) files.insert(whole_path(to_path(shader->file)));
  for (const compiler::Included& each : includes) files.insert(whole_path(to_path(each.file)));
  fs::path top;
  for (const fs::path& file : files) {
    if (!is_within(file, folder)) continue;
    if (top.empty()) top = file.parent_path();
    while (!is_within(file, top)) top = top.parent_path();
  }
  return {files, {top.empty() ? folder : top}};
}

class ShaderWriter {
 public:
  explicit ShaderWriter(const Rewrite& rewrite)
      : rewrite_(rewrite),
        includes_(rewrite.own_includes()),
        layout_(layout_of(rewrite, includes_)),
        stage_tests_(stage_tests_in(rewrite.studies)) {
    for (size_t i = 0; i < rewrite.forms.size(); ++i) {
      if (rewrite.forms[i].turn > 0) jumping_.insert(rewrite.studies[i].pass().entry("geometry"));
    }
  }

  Written run() {
    Written written{.files = {}, .shaders = {}, .compute = {}};
    written.files[stream_file] = embedded_files().at(std::string("shaders/export/unity/") + stream_file);
    for (const compiler::Included& each : includes_) {
      const std::string text = rewrite_.main.given[0].reader->text(each.file);
      written.files[place_of(each.file)] = text_of(edited(glsl_lines(text, each.file), each.file), text);
    }
    for (const hlsl::ShaderLab* shader : rewrite_.shaders()) {
      written.shaders[shader->file] = place_of(shader->file);
      written.files[place_of(shader->file)] = shader_text(*shader);
    }
    if (!rewrite_.forms[0].is_computed) return written;
    written.compute = to_text(to_path(place_of(rewrite_.main.shader.file)).replace_extension(".compute"));
    written.files[written.compute] = compute_text();
    return written;
  }

 private:
  [[nodiscard]] std::string place_of(const std::string& file) const {
    return to_text(layout_.place_of(whole_path(to_path(file))));
  }

  // A name from the project's root would find the file as it was, and not its copy.
  [[nodiscard]] Glsl edited(Glsl lines, const std::string& file) const {
    const fs::path folder = to_path(place_of(file)).parent_path();
    for (const compiler::Included& each : includes_) {
      const auto line = std::ranges::find(lines, each.line, &GlslLine::number);
      if (each.include.includer != file || line == lines.end() ||
          (folder / to_path(each.include.name)).lexically_normal() == to_path(place_of(each.file)))
        continue;
      const size_t open = line->text.find_first_of("\"<");
      if (open != std::string::npos)
        line->text.replace(open, line->text.find_first_of("\">", open + 1) + 1 - open,
                           "\"" + to_text(to_path(place_of(each.file)).lexically_relative(folder)) + "\"");
    }
    return with_streams_replaced(with_stages_merged(std::move(lines), stage_tests_),
                                 to_text(fs::path(stream_file).lexically_relative(folder)), jumping_);
  }

  // Unity's targets 3.5 and 4.5 are 4.0 and 5.0 without geometry shaders.
  [[nodiscard]] std::string pragmas_for(const hlsl::Pass& pass, std::optional<size_t> study) const {
    const std::string target =
        pass.pragmas.contains("target") ? fmt::format("{}", fmt::join(pass.pragmas.at("target").words, ".")) : "";
    if (!study)
      return fmt::format("{}{}", pass.entry("vertex").empty() ? "" : "#pragma vertex " + pass.entry("vertex") + "\n",
                         target.empty() ? "" : "#pragma target " + target + "\n");
    const bool is_modest = rewrite_.forms[*study].kind == PassForm::InPlace && target <= "4.0" &&
                           !rewrite_.studies[*study].outline->text.tested.contains("SHADER_TARGET");
    std::string pragmas =
        fmt::format("#pragma vertex {}\n#pragma target {}\n", vertex_entry, is_modest ? "3.5" : "4.5");
    if (!stage_tests_.empty()) pragmas += fmt::format("#pragma multi_compile_local {}\n", merged_stages_keyword);
    return pragmas;
  }

  [[nodiscard]] bool is_rewritten(const hlsl::ShaderLab& shader, hlsl::Span span) const {
    return std::ranges::any_of(shader.passes, [&](const hlsl::Pass& each) {
      return rewrite_.study_of(shader, each) && std::ranges::count(each.code, span.begin, &hlsl::Span::begin) > 0;
    });
  }

  [[nodiscard]] static bool names_a_stage(const GlslLine& line) {
    const std::string pragma = pragma_of(line.text);
    return pragma == "vertex" || pragma == "geometry" || pragma == "target" ||
           (pragma == "require" && words_in(line.text).size() == 3 && words_in(line.text)[2] == "geometry");
  }

  // What was required of the geometry stage is dropped, and its keywords become those of every stage.
  static void drop_geometry_from_pragma(GlslLine& line) {
    const std::string pragma = pragma_of(line.text);
    if (pragma == "require" && !names_a_stage(line)) line.text = with_words_replaced(line.text, {{"geometry", ""}});
    if (pragma.ends_with("_geometry"))
      line.text = with_words_replaced(line.text, {{pragma, pragma.substr(0, pragma.rfind('_'))}});
  }

  [[nodiscard]] std::string program_text(const hlsl::ShaderLab& shader, const hlsl::Pass& pass, hlsl::Span span) const {
    Glsl lines = edited(shader.lines(span), shader.file);
    const std::optional<size_t> study = rewrite_.study_of(shader, pass);
    const bool is_own = span.begin == pass.code.back().begin;
    const auto loses_pragmas = [&](hlsl::Span each) {
      return is_rewritten(shader, each) && std::ranges::any_of(shader.lines(each), names_a_stage);
    };
    const bool gets_pragmas = is_own && std::ranges::any_of(pass.code, loses_pragmas);
    const auto first = std::ranges::find_if(lines, [](const GlslLine& line) { return !trim(line.text).empty(); });
    const std::string indent = first == lines.end() ? "" : indent_of(first->text);
    if (is_rewritten(shader, span)) std::ranges::for_each(lines, drop_geometry_from_pragma);
    if (is_rewritten(shader, span) || gets_pragmas) std::erase_if(lines, names_a_stage);
    std::string text = text_of(lines, std::string_view(shader.text).substr(span.begin, span.end - span.begin));
    if (gets_pragmas)
      text = "\n" + with_indent(pragmas_for(pass, study), indent) + text.substr(text.starts_with('\n') ? 1 : 0);
    if (!is_own || !study) return text;
    const size_t end = text.find_last_not_of(" \t\n") + 1;
    const std::string last_indent = text.substr(std::max(end, text.rfind('\n') + 1));
    return text.substr(0, end) + "\n\n" + with_indent(vertex_stage(rewrite_, *study), indent) + last_indent;
  }

  // `rest` is the text from where it goes.
  [[nodiscard]] static std::string batching_tag(std::string_view rest) {
    const std::string_view blanks = rest.substr(0, rest.find_first_not_of(" \t\n"));
    return std::string(blanks.substr(std::min(blanks.rfind('\n'), blanks.size()))) +
           R"(Tags { "DisableBatching" = "True" })";
  }

  // Batching would number the vertices anew.
  [[nodiscard]] bool must_not_be_batched(const hlsl::ShaderLab& shader, const hlsl::Pass& pass) const {
    const std::optional<size_t> study = rewrite_.study_of(shader, pass);
    const bool borrows =
        std::ranges::any_of(shader.uses, [&](const hlsl::ShaderUse& use) { return rewrite_.follows(use); });
    return (study && rewrite_.forms[*study].draw > 0) || (borrows && !rewrite_.draws().empty());
  }

  [[nodiscard]] std::string shader_text(const hlsl::ShaderLab& shader) const {
    const ExportNames names(rewrite_.main.shader);
    const auto suffix_of = [&](const std::string& name) {
      return name == rewrite_.main.shader.spelt_name() ? names.shader_suffix : names.used_suffix;
    };
    std::map<size_t, std::pair<size_t, std::string>> edits{
        {shader.name.end, {shader.name.end, suffix_of(shader.spelt_name())}}};
    for (const hlsl::ShaderUse& use : shader.uses) {
      if (rewrite_.follows(use)) edits[use.end] = {use.end, suffix_of(use.shader)};
    }
    for (const hlsl::Pass& pass : shader.passes) {
      for (const hlsl::Span span : pass.code) edits[span.begin] = {span.end, program_text(shader, pass, span)};
      if (must_not_be_batched(shader, pass))
        edits[pass.subshader] = {pass.subshader, batching_tag(std::string_view(shader.text).substr(pass.subshader))};
    }
    std::string text = shader.text;
    for (auto edit = edits.rbegin(); edit != edits.rend(); ++edit)
      text.replace(edit->first, edit->second.first - edit->first, edit->second.second);
    return text;
  }

  [[nodiscard]] std::string compute_text() const {
    const hlsl::Pass& pass = rewrite_.main.pass;
    std::string text =
        fmt::format("// The vertex and geometry functions of {}, once for each primitive.\n#pragma kernel {}\n",
                    pass.title(), kernel_entry);
    for (const Switch& each : rewrite_.studies[0].reaching) {
      const hlsl::KeywordSet& set = each.set;
      if (each.origin == Switch::Author)
        text += fmt::format("#pragma multi_compile{} {}{}\n", set.is_local ? "_local" : "", set.may_be_off ? "_ " : "",
                            fmt::join(set.keywords, " "));
    }
    if (tests_stages(rewrite_.studies[0]))
      text += fmt::format("#define SHADER_STAGE_VERTEX 1\n#define {} 1\n", merged_stages_keyword);
    text +=
        "\n#define GSB_COMPUTE\n// Unity does not set these for a compute shader, so the script does, under names of "
        "its own.\n";
    for (const std::string& name : variables_of_script()) text += fmt::format("#define {0} gsb{0}\n", name);
    for (const auto& [name, value] : hlsl::macros_of_pass(pass)) text += fmt::format("#define {} {}\n", name, value);
    if (pass.language == "CG") text += "#include \"HLSLSupport.cginc\"\n#include \"UnityShaderVariables.cginc\"\n";
    for (const hlsl::Span span : pass.code) {
      Glsl lines = edited(rewrite_.main.shader.lines(span), rewrite_.main.shader.file);
      std::erase_if(lines, [](const GlslLine& line) { return !pragma_of(line.text).empty(); });
      text += glsl_text(lines);
    }
    return text + "\n" + kernel(rewrite_);
  }

  const Rewrite& rewrite_;
  std::set<std::string> jumping_;
  std::vector<compiler::Included> includes_;
  FolderLayout layout_;
  StageTests stage_tests_;
};

}  // namespace

const std::vector<std::string>& variables_of_script() {
  static const std::vector<std::string> names{
      "unity_ObjectToWorld", "unity_WorldToObject",  "unity_MatrixV", "unity_MatrixInvV", "glstate_matrix_projection",
      "unity_MatrixVP",      "_WorldSpaceCameraPos", "_Time",         "_SinTime",         "_CosTime",
      "_ScreenParams",       "_ProjectionParams"};
  return names;
}

std::vector<compiler::Source> Written::in_place_of(std::vector<compiler::Source> sources) const {
  const std::string folder = "gsbench-written/";
  std::map<std::string, std::string> placed;
  for (const auto& [path, text] : files) placed[folder + path] = text;
  for (compiler::Source& source : sources) {
    if (!shaders.contains(source.files.back())) continue;
    source.files = {folder + shaders.at(source.files.back())};
    source.defines[merged_stages_keyword] = "1";
    source.defines["SHADER_TARGET"] = "45";  // as the new #pragma has it, for code that tests it
  }
  return with_files(std::move(sources), std::move(placed));
}

Written write_shaders(const Rewrite& rewrite) { return ShaderWriter(rewrite).run(); }

}  // namespace gsb::unity
