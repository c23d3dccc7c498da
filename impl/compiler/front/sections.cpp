#include "impl/compiler/front/sections.hpp"

#include <algorithm>
#include <set>

#include "impl/base/text.hpp"

namespace gsb::compiler {
namespace {

// "#type vertex", "-- Vertex", "@start vertex", "[vertex]": no line of GLSL looks so.
std::optional<Stage> marked_stage(std::string_view code) {
  static const std::set<std::string_view> fillers{"shader", "type", "stage", "pragma", "start", "begin", "section"};
  if (code.empty() || code.size() > 60 || code.find_first_of("#@[-<$") != 0 ||
      code.find_first_of(";,+*=") != std::string_view::npos)
    return std::nullopt;
  std::string plain = lower(code);
  std::ranges::replace(plain, '_', ' ');
  std::vector<std::string_view> words = words_in(plain);
  std::erase_if(words, [](std::string_view word) { return fillers.contains(word); });
  return words.size() == 1 ? stage_called(words[0]) : std::nullopt;
}

// For each line, the stage whose section it begins.
std::vector<std::optional<Stage>> marks_of(const Glsl& file) {
  std::vector<std::optional<Stage>> marks;
  bool in_comment = false;
  for (const GlslLine& line : file) marks.push_back(marked_stage(trim(without_comments(line.text, in_comment))));
  return marks;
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
  for (const std::optional<Stage>& mark : marks_of(file)) {
    if (mark && std::ranges::count(stages, *mark) == 0) stages.push_back(*mark);
  }
  if (stages.size() < 2) stages.clear();
  return stages;
}

void keep_section(Glsl& file, Stage stage) {
  if (stages_with_sections(file).empty()) return;
  const std::vector<std::optional<Stage>> marks = marks_of(file);
  Stage current = stage;
  for (size_t i = 0; i < file.size(); ++i) {
    current = marks[i].value_or(current);
    if (marks[i] || current != stage) file[i].text.clear();
  }
}

}  // namespace gsb::compiler
