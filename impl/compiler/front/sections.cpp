#include "impl/compiler/front/sections.hpp"

#include <algorithm>
#include <set>

#include "impl/base/text.hpp"

namespace gsb::compiler {
namespace {

// The beginning of a section, which may be no stage's.
struct Mark {
  size_t line;
  std::optional<Stage> stage;
};

// "#type vertex", "-- Vertex", "@start vertex", "[vertex]", "vertex41core =": no line of GLSL looks so.
std::optional<Stage> marked_stage(std::string_view code) {
  static const std::set<std::string_view> fillers{"shader", "type", "stage", "pragma", "start", "begin", "section"};
  if (code.size() > 60) return std::nullopt;
  if (code.ends_with("core =")) return stage_called(code.substr(0, code.find_first_of("0123456789")));
  if (code.find_first_of("#@[-<$") != 0 || code.find_first_of(";,+*=") != std::string_view::npos) return std::nullopt;
  std::string plain = lower(code);
  std::ranges::replace(plain, '_', ' ');
  std::vector<std::string_view> words = words_in(plain);
  std::erase_if(words, [](std::string_view word) { return fillers.contains(word); });
  return words.size() == 1 ? stage_called(words[0]) : std::nullopt;
}

// "//vert" may be no more than a comment, unless each such line is followed by one `main`, in a file with no #if.
std::vector<Mark> marks_in_comments(const Glsl& file) {
  std::vector<Mark> marks;
  const std::string code = glsl_code(file);
  const std::vector<std::string_view> words = words_in(code);
  for (size_t i = 0; i < file.size() && code.find("#if") == std::string::npos; ++i) {
    const std::string_view line = trim(file[i].text);
    const std::optional<Stage> stage =
        line.starts_with("//") ? stage_called(lower(trim(line.substr(2)))) : std::nullopt;
    if (stage || (i == 0 && line.starts_with("//") && words_in(line).size() == 1)) marks.push_back({i, stage});
  }
  const auto stages = std::ranges::count_if(marks, [](const Mark& mark) { return mark.stage.has_value(); });
  return stages == std::ranges::count(words, "main") ? marks : std::vector<Mark>();
}

// A file that begins with a heading in brackets is of settings, and its other headings are no stage's.
std::vector<Mark> marks_of(const Glsl& file) {
  std::vector<Mark> marks;
  bool in_comment = false;
  const bool has_headings = !file.empty() && file[0].text.starts_with('[');
  int conditions = 0;  // within one, it is the macro that chooses the stage
  for (size_t i = 0; i < file.size(); ++i) {
    const std::string code(trim(without_comments(file[i].text, in_comment)));
    conditions += code.starts_with("#if") ? 1 : (code.starts_with("#endif") ? -1 : 0);
    const std::optional<Stage> stage = conditions == 0 ? marked_stage(code) : std::nullopt;
    if (stage || (has_headings && file[i].text.starts_with('['))) marks.push_back({i, stage});
  }
  return marks.empty() ? marks_in_comments(file) : marks;
}

}  // namespace

std::optional<Stage> stage_called(std::string_view word) {
  static const std::array<std::set<std::string_view>, 3> names{
      {{"vertex", "vert", "vs", "vsh", "vp", "glvs", "glslv", "vshader", "vertexshader"},
       {"geometry", "geom", "geo", "gs", "gsh", "gp", "glgs", "glslg", "gshader", "geometryshader"},
       {"fragment", "frag", "fs", "fsh", "fp", "glfs", "glslf", "fshader", "fragmentshader", "pixel", "ps"}}};
  for (size_t i = 0; i < names.size(); ++i) {
    if (names.at(i).contains(word)) return static_cast<Stage>(i);
  }
  return std::nullopt;
}

std::vector<Stage> stages_with_sections(const Glsl& file) {
  std::vector<Stage> stages;
  for (const auto& [line, stage] : marks_of(file)) {
    if (stage && std::ranges::count(stages, *stage) == 0) stages.push_back(*stage);
  }
  if (stages.size() < 2) stages.clear();
  return stages;
}

void keep_section(Glsl& file, Stage stage) {
  if (stages_with_sections(file).empty()) return;
  const std::vector<Mark> marks = marks_of(file);
  for (size_t n = 0; n < marks.size(); ++n) {
    const size_t end =
        marks[n].stage == stage ? marks[n].line + 1 : (n + 1 < marks.size() ? marks[n + 1].line : file.size());
    for (size_t i = marks[n].line; i < end; ++i) file[i].text.clear();
  }
}

}  // namespace gsb::compiler
