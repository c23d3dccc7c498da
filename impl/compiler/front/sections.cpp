#include "impl/compiler/front/sections.hpp"

#include <algorithm>
#include <set>

#include "impl/base/text.hpp"

namespace gsb::compiler {
namespace {

// "-- Text.Smooth.FS", as the OpenGL Shader Wrangler keeps several programs in one file.
std::optional<Section> keyed_section(std::string_view code, size_t line) {
  if (!code.starts_with("--")) return std::nullopt;
  Section section{line, std::nullopt, std::string(trim(code.substr(2)))};
  if (section.name.find_first_of(" ;,()[]+*=") != std::string::npos) return std::nullopt;
  for (const std::string& part : split(lower(section.name), '.'))
    section.stage = stage_called(part) ? stage_called(part) : section.stage;
  return section;
}

// "#type vertex", "@start vertex", "[vertex]", "vertex41core =": no line of GLSL looks so.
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
std::vector<Section> marks_in_comments(const Glsl& file) {
  std::vector<Section> marks;
  const std::string code = glsl_code(file);
  const std::vector<std::string_view> words = words_in(code);
  for (size_t i = 0; i < file.size() && code.find("#if") == std::string::npos; ++i) {
    const std::string_view line = trim(file[i].text);
    const std::optional<Stage> stage =
        line.starts_with("//") ? stage_called(lower(trim(line.substr(2)))) : std::nullopt;
    if (stage || (i == 0 && line.starts_with("//") && words_in(line).size() == 1)) marks.push_back({i, stage});
  }
  const auto stages = std::ranges::count_if(marks, [](const Section& mark) { return mark.stage.has_value(); });
  return stages == std::ranges::count(words, "main") ? marks : std::vector<Section>();
}

// A file that begins with a heading in brackets is of settings, and its other headings are no stage's.
std::vector<Section> marks_of(const Glsl& file) {
  std::vector<Section> marks;
  bool in_comment = false;
  const bool has_headings = !file.empty() && file[0].text.starts_with('[');
  int conditions = 0;  // within one, it is the macro that chooses the stage
  for (size_t i = 0; i < file.size(); ++i) {
    const std::string code(trim(without_comments(file[i].text, in_comment)));
    conditions += code.starts_with("#if") ? 1 : (code.starts_with("#endif") ? -1 : 0);
    const std::optional<Stage> stage = conditions == 0 ? marked_stage(code) : std::nullopt;
    const std::optional<Section> keyed = conditions == 0 ? keyed_section(code, i) : std::nullopt;
    if (keyed && (keyed->stage || !stage)) {
      marks.push_back(*keyed);
    } else if (stage || (has_headings && file[i].text.starts_with('['))) {
      marks.push_back({i, stage});
    }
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

std::vector<Section> sections_of(const Glsl& file) {
  std::vector<Section> sections = marks_of(file);
  std::set<Stage> stages;
  for (const Section& each : sections) {
    if (each.stage) stages.insert(*each.stage);
  }
  if (stages.size() < 2) sections.clear();
  return sections;
}

bool keep_section(Glsl& file, Stage stage, const std::string& name) {
  const std::vector<Section> sections = sections_of(file);
  const bool by_name = !name.empty() && std::ranges::count(sections, name, &Section::name) > 0;
  for (size_t n = 0; n < sections.size(); ++n) {
    const bool stays = by_name ? sections[n].name == name : sections[n].stage == stage;
    const size_t end = stays ? sections[n].line + 1 : (n + 1 < sections.size() ? sections[n + 1].line : file.size());
    for (size_t i = sections[n].line; i < end; ++i) file[i].text.clear();
  }
  return by_name;
}

}  // namespace gsb::compiler
