#include "bench/export/unity/edits.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "bench/export/unity/export_names.hpp"
#include "bench/export/unity/stages.hpp"
#include "impl/base/embedded.hpp"
#include "impl/base/files.hpp"
#include "impl/base/folder_layout.hpp"
#include "impl/base/paths.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/all_includes.hpp"

namespace gsb::unity {
namespace {

std::string indent_of(std::string_view line) { return std::string(line.substr(0, line.find_first_not_of(" \t"))); }

std::string with_indent(std::string_view lines, const std::string& indent) {
  std::string text;
  while (!lines.empty()) {
    const std::string_view line = take_line(lines);
    text += trim(line).empty() ? "\n" : fmt::format("{}{}\n", indent, line);
  }
  return text;
}

// As it was, down to whether it ends in a line break.
std::string text_of(const Glsl& lines, std::string_view before) {
  std::string text = glsl_text(lines);
  if (!before.ends_with('\n') && !text.empty()) text.pop_back();
  return text;
}

// Both sides of every #if are edited, and macros are not expanded.
class StreamEditor {
 public:
  StreamEditor(Glsl lines, std::string way_to_stream, const std::set<std::string>& jumping)
      : text_(std::move(lines)), way_to_stream_(std::move(way_to_stream)), jumping_(jumping) {}

  Glsl run() {
    static const std::set<std::string> streams{"PointStream", "LineStream", "TriangleStream"};
    static const std::set<std::string> primitives{"point", "line", "triangle"};
    size_t start = 0;  // of the declaration
    int depth = 0;
    for (size_t at = 0; at < text_.tokens.size(); ++at) {
      const std::string& word = text_.word(at);
      const std::string& before = text_.word(at - 1);
      if (word == "[" && (lower(text_.word(at + 1)) == "maxvertexcount" || text_.word(at + 1) == "instance") &&
          text_.word(at + 2) == "(")
        replace({at, text_.past_bracket(at)}, "");
      if (primitives.contains(word) &&
          (before == "(" || before == "," || before == "in" || before == "const" ||
           text_.tokens[at - (at > 0 ? 1 : 0)].in_directive) &&
          at + 2 < text_.tokens.size() && text_.tokens[at + 1].is_word() && text_.tokens[at + 2].is_word())
        text_.replace(at, "");
      if (streams.contains(word) && text_.word(at + 1) == "<") add_stream(at, start);
      if (depth == 0 && jumping_.contains(word) && text_.word(at + 1) == "(") add_jump(at);
      const bool in_directive = text_.tokens[at].in_directive;
      if (word == "#" && text_.word(at + 1).starts_with("e")) declared_.clear();  // what follows may not see it
      if (!in_directive) depth += word == "{" || word == "(" ? 1 : (word == "}" || word == ")" ? -1 : 0);
      if (depth <= 0 && (in_directive || word == "}" || word == ";") && word != ")") start = at + 1;
    }
    Glsl lines = text_.edited();
    for (size_t i = lines.size(); i-- > 0;) {
      if (trim(lines[i].text).empty() && !trim(text_.source[i].text).empty())
        lines.erase(lines.begin() + static_cast<ptrdiff_t>(i));
    }
    return lines;
  }

 private:
  void replace(TokenRange range, const std::string& text) {
    for (size_t at = range.first; at < range.end; ++at) text_.replace(at, at == range.first ? text : "");
  }

  void add_stream(size_t at, size_t start) {
    const std::string& type = text_.word(at + 2);
    text_.replace(at, "GsbStream");
    text_.replace(at + 1, "(");
    text_.replace(at + 3, ")");
    if (text_.tokens[at].in_directive || !declared_.insert(type).second) return;
    const std::string indent = indent_of(text_.source[text_.tokens[start].line].text);
    const std::string lines = fmt::format(
        "#ifndef GSB_STREAM_OF_{0}\n#define GSB_STREAM_OF_{0}\n#include \"{1}\"\nGSB_DECLARE_STREAM({0})\n#endif", type,
        way_to_stream_);
    const bool begins_line = start == 0 || text_.tokens[start - 1].line != text_.tokens[start].line;
    const std::string all = with_indent(lines, indent);
    const bool is_removed =
        text_.word(start) == "[" && text_.tokens[text_.past_bracket(start)].line != text_.tokens[start].line;
    text_.surround(start, (begins_line ? all.substr(indent.size()) : "\n" + all) + (is_removed ? "" : indent), "");
  }

  void add_jump(size_t name) {
    const std::optional<AppendingLoop> loop = appending_loop(text_, name);
    if (!loop) return;
    const std::string jump = loop->stream + ".Jump()";
    text_.surround(loop->start_end, " + " + (loop->carried.empty() ? jump : "gsbSkipped"), "");
    std::string carried;
    for (const TokenRange each : loop->carried) carried += text_.spelt(each) + " ";
    if (!carried.empty())
      text_.surround(
          loop->first,
          fmt::format("int gsbSkipped = {0};\n{1}for (int gsbTurn = 0; gsbTurn < gsbSkipped; gsbTurn++) {{ {2}}}\n{1}",
                      jump, indent_of(text_.source[text_.tokens[loop->first].line].text), carried),
          "");
    const std::string indent = indent_of(text_.source[text_.tokens[loop->body_end].line].text);
    const bool stands_alone = text_.tokens[loop->body_end - 1].line != text_.tokens[loop->body_end].line;
    const std::string landing = fmt::format("if ({}.Land()) break;", loop->stream);
    text_.surround(loop->body_end,
                   stands_alone ? (indent.ends_with('\t') ? "\t" : "    ") + landing + "\n" + indent : landing + " ",
                   "");
  }

  TokenText text_;
  std::string way_to_stream_;
  const std::set<std::string>& jumping_;
  std::set<std::string> declared_;
};

// Its name, or nothing.
std::string pragma_of(const std::string& line) {
  const std::vector<std::string_view> words = words_in(line);
  return trim(line).starts_with('#') && words.size() > 1 && words[0] == "pragma" ? std::string(words[1]) : "";
}

std::vector<compiler::Included> own_includes(compiler::Source& source) {
  std::vector<compiler::Included> includes = compiler::all_includes(source);
  std::erase_if(includes, [](const compiler::Included& each) { return each.is_unitys; });
  return includes;
}

// Those in the effect's folder lie as they do there, below the deepest folder that holds them all.
FolderLayout layout_of(const compiler::Source& source, const std::vector<compiler::Included>& includes) {
  const fs::path folder = whole_path(source.reader->folder());
  std::set<fs::path> files{whole_path(to_path(source.files.back()))};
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
        shader_(rewrite.main.shader),
        source_(rewrite.main.given[0]),
        includes_(own_includes(source_)),
        layout_(layout_of(source_, includes_)) {
    for (size_t i = 0; i < rewrite.forms.size(); ++i) {
      if (rewrite.forms[i].turn > 0) jumping_.insert(rewrite.studies[i].pass().entry("geometry"));
    }
  }

  Written run() {
    Written written{.files = {}, .shader = place_of(shader_.file), .compute = {}};
    written.files[stream_file] = embedded_files().at(std::string("shaders/export/unity/") + stream_file);
    for (const compiler::Included& each : includes_) {
      const std::string text = source_.reader->text(each.file);
      written.files[place_of(each.file)] = text_of(edited(glsl_lines(text, each.file), each.file), text);
    }
    written.files[written.shader] = shader_text();
    if (!rewrite_.forms[0].is_computed) return written;
    written.compute = to_text(to_path(written.shader).replace_extension(".compute"));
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
    return StreamEditor(std::move(lines), to_text(fs::path(stream_file).lexically_relative(folder)), jumping_).run();
  }

  [[nodiscard]] size_t study_of(const hlsl::Pass& pass) const {
    const auto is_it = [&](const PassStudy& each) { return each.pass().number == pass.number; };
    return static_cast<size_t>(std::ranges::find_if(rewrite_.studies, is_it) - rewrite_.studies.begin());
  }

  // Unity's targets 3.5 and 4.5 are 4.0 and 5.0 without geometry shaders.
  [[nodiscard]] std::string pragmas_for(const hlsl::Pass& pass) const {
    const size_t study = study_of(pass);
    const std::string target =
        pass.pragmas.contains("target") ? fmt::format("{}", fmt::join(pass.pragmas.at("target").words, ".")) : "";
    if (study == rewrite_.studies.size())
      return fmt::format("{}{}", pass.entry("vertex").empty() ? "" : "#pragma vertex " + pass.entry("vertex") + "\n",
                         target.empty() ? "" : "#pragma target " + target + "\n");
    const bool is_modest = rewrite_.forms[study].kind == PassForm::InPlace && target <= "4.0";
    return fmt::format("#pragma vertex {}\n#pragma target {}\n", vertex_entry, is_modest ? "3.5" : "4.5");
  }

  [[nodiscard]] bool is_rewritten(hlsl::Span span) const {
    return std::ranges::any_of(rewrite_.studies, [&](const PassStudy& each) {
      return std::ranges::count(each.pass().code, span.begin, &hlsl::Span::begin) > 0;
    });
  }

  [[nodiscard]] static bool names_a_stage(const GlslLine& line) {
    const std::string pragma = pragma_of(line.text);
    return pragma == "vertex" || pragma == "geometry" || pragma == "target" ||
           (pragma == "require" && words_in(line.text).size() == 3 && words_in(line.text)[2] == "geometry");
  }

  [[nodiscard]] std::string program_text(const hlsl::Pass& pass, hlsl::Span span) const {
    Glsl lines = edited(shader_.lines(span), shader_.file);
    const bool is_own = span.begin == pass.code.back().begin;
    const auto loses_pragmas = [&](hlsl::Span each) {
      return is_rewritten(each) && std::ranges::any_of(shader_.lines(each), names_a_stage);
    };
    const bool gets_pragmas = is_own && std::ranges::any_of(pass.code, loses_pragmas);
    const auto first = std::ranges::find_if(lines, [](const GlslLine& line) { return !trim(line.text).empty(); });
    const std::string indent = first == lines.end() ? "" : indent_of(first->text);
    for (GlslLine& line : lines) {
      if (pragma_of(line.text) == "require" && is_rewritten(span) && !names_a_stage(line))
        line.text = with_words_replaced(line.text, {{"geometry", ""}});
    }
    if (is_rewritten(span) || gets_pragmas) std::erase_if(lines, names_a_stage);
    std::string text = text_of(lines, std::string_view(shader_.text).substr(span.begin, span.end - span.begin));
    if (gets_pragmas)
      text = "\n" + with_indent(pragmas_for(pass), indent) + text.substr(text.starts_with('\n') ? 1 : 0);
    if (!is_own || study_of(pass) == rewrite_.studies.size()) return text;
    const size_t end = text.find_last_not_of(" \t\n") + 1;
    const std::string last_indent = text.substr(std::max(end, text.rfind('\n') + 1));
    return text.substr(0, end) + "\n\n" + with_indent(vertex_stage(rewrite_, study_of(pass)), indent) + last_indent;
  }

  [[nodiscard]] std::string batching_tag(size_t at) const {
    const std::string_view rest = std::string_view(shader_.text).substr(at);
    const std::string_view blanks = rest.substr(0, rest.find_first_not_of(" \t\n"));
    return std::string(blanks.substr(std::min(blanks.rfind('\n'), blanks.size()))) +
           R"(Tags { "DisableBatching" = "True" })";
  }

  [[nodiscard]] std::string shader_text() const {
    std::map<size_t, std::pair<size_t, std::string>> edits{
        {shader_.name.end, {shader_.name.end, ExportNames(shader_).shader_suffix}}};
    for (const hlsl::Pass& pass : shader_.passes) {
      for (const hlsl::Span span : pass.code) edits[span.begin] = {span.end, program_text(pass, span)};
      // Batching would number the vertices anew.
      if (study_of(pass) < rewrite_.studies.size() && rewrite_.forms[study_of(pass)].draw > 0)
        edits[pass.subshader] = {pass.subshader, batching_tag(pass.subshader)};
    }
    std::string text = shader_.text;
    for (auto edit = edits.rbegin(); edit != edits.rend(); ++edit)
      text.replace(edit->first, edit->second.first - edit->first, edit->second.second);
    return text;
  }

  [[nodiscard]] std::string compute_text() const {
    const hlsl::Pass& pass = rewrite_.main.pass;
    std::string text =
        fmt::format("// The vertex and geometry functions of {}, once for each primitive.\n#pragma kernel {}\n",
                    pass.title(), kernel_entry);
    for (const hlsl::KeywordSet& set : pass.keywords) {
      const auto changes_it = [&](const Variant& each) { return std::ranges::count(set.keywords, each.keyword) > 0; };
      if (std::ranges::any_of(rewrite_.studies[0].variants, changes_it))
        text +=
            fmt::format("#pragma multi_compile_local {}{}\n", set.may_be_off ? "_ " : "", fmt::join(set.keywords, " "));
    }
    text +=
        "\n#define GSB_COMPUTE\n// Unity does not set these for a compute shader, so the script does, under names of "
        "its own.\n";
    for (const std::string& name : variables_of_script()) text += fmt::format("#define {0} gsb{0}\n", name);
    for (const auto& [name, value] : hlsl::macros_of_pass(pass)) text += fmt::format("#define {} {}\n", name, value);
    if (pass.language == "CG") text += "#include \"HLSLSupport.cginc\"\n#include \"UnityShaderVariables.cginc\"\n";
    for (const hlsl::Span span : pass.code) {
      Glsl lines = edited(shader_.lines(span), shader_.file);
      std::erase_if(lines, [](const GlslLine& line) { return !pragma_of(line.text).empty(); });
      text += glsl_text(lines);
    }
    return text + "\n" + kernel(rewrite_);
  }

  const Rewrite& rewrite_;
  const hlsl::ShaderLab& shader_;
  compiler::Source source_;
  std::set<std::string> jumping_;
  std::vector<compiler::Included> includes_;
  FolderLayout layout_;
};

}  // namespace

const std::vector<std::string>& variables_of_script() {
  static const std::vector<std::string> names{
      "unity_ObjectToWorld", "unity_WorldToObject",  "unity_MatrixV", "unity_MatrixInvV", "glstate_matrix_projection",
      "unity_MatrixVP",      "_WorldSpaceCameraPos", "_Time",         "_SinTime",         "_CosTime",
      "_ScreenParams",       "_ProjectionParams"};
  return names;
}

Written write_shaders(const Rewrite& rewrite) { return ShaderWriter(rewrite).run(); }

}  // namespace gsb::unity
