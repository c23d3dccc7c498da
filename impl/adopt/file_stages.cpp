#include "impl/adopt/file_stages.hpp"

#include <algorithm>
#include <map>

#include "impl/adopt/words.hpp"
#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/files.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/front/from_spirv.hpp"
#include "impl/compiler/front/sections.hpp"

namespace gsb {
namespace {

using compiler::Stage;

bool mentions(const std::string& code, std::string_view word) { return std::ranges::count(words_in(code), word) > 0; }

// By what only that stage has.
Stage stage_by_code(const std::string& code) {
  if (mentions(code, "EmitVertex") || mentions(code, "max_vertices") || mentions(code, "gl_in")) return Stage::Geometry;
  return mentions(code, "gl_Position") || mentions(code, "ftransform") ? Stage::Vertex : Stage::Fragment;
}

// The last word that names one.
std::optional<Stage> stage_by_words(const std::string& text) {
  std::string spaced = lower(text);
  std::ranges::replace(spaced, '_', ' ');
  std::optional<Stage> stage;
  for (const std::string& word : Name(text).words)
    stage = compiler::stage_called(word) ? compiler::stage_called(word) : stage;
  for (const std::string_view word : words_in(spaced)) stage = stage ? stage : compiler::stage_called(word);
  return stage;
}

// `main`, or else the functions that take nothing, return nothing, and are never called.
std::vector<std::string> entries_in(const std::string& code) {
  const std::vector<std::string_view> words = words_in(code);
  std::map<std::string_view, int> counts;
  for (const std::string_view word : words) ++counts[word];
  std::vector<std::string> entries;
  for (size_t i = 1; i < words.size(); ++i) {
    if (words[i - 1] != "void") continue;
    if (words[i] == "main") return {"main"};
    std::string after = code.substr(static_cast<size_t>(words[i].data() - code.data()) + words[i].size(), 40);
    std::erase_if(after, [](char c) { return c <= ' '; });
    if (counts[words[i]] == 1 && (after.starts_with("(){") || after.starts_with("(void){")))
      entries.emplace_back(words[i]);
  }
  return entries;
}

FileStage stage_in(const std::string& code, Stage stage, std::string macro = "") {
  const std::vector<std::string> entries = entries_in(code);
  const auto is_its = [&](const std::string& entry) { return !stage_by_words(entry) && Name(entry).has("main"); };
  const auto own =
      std::ranges::find_if(entries, [&](const std::string& entry) { return stage_by_words(entry) == stage; });
  const auto entry = own != entries.end() ? own : std::ranges::find_if(entries, is_its);
  if (entry != entries.end()) return {stage, true, std::move(macro), *entry == "main" ? "" : *entry};
  return {stage, !macro.empty() || mentions(code, "main") || code.find("include") != std::string::npos,
          std::move(macro)};
}

// The code under each macro that an outermost #if, #ifdef or #elif tests alone; and under "" that of an #else.
std::vector<std::pair<std::string, std::string>> branches_in(const std::string& code) {
  std::vector<std::pair<std::string, std::string>> branches;
  int depth = 0;
  for (std::string_view rest = code; !rest.empty();) {
    const std::string_view line = trim(take_line(rest));
    std::vector<std::string_view> words = line.starts_with('#') ? words_in(line) : std::vector<std::string_view>();
    std::erase_if(words, [](std::string_view word) { return word == "defined" || word == "1"; });
    const std::string_view directive = words.empty() ? "" : words[0];
    depth += directive.starts_with("if") ? 1 : (directive == "endif" ? -1 : 0);
    if (depth == 1 && (directive.starts_with("if") || directive == "elif" || directive == "else")) {
      const bool tests_one = words.size() == 2 && directive != "ifndef" && line.find('!') == std::string_view::npos;
      branches.emplace_back(tests_one ? words[1] : "", "");
    } else if (depth > 0 && !branches.empty()) {
      branches.back().second.append(line).push_back('\n');
    }
  }
  return branches;
}

std::vector<FileStage> stages_by_macros(const std::string& code) {
  std::vector<FileStage> stages;
  std::map<std::string, std::string> whole;
  const auto branches = branches_in(code);
  for (const auto& [macro, text] : branches) whole[macro] += text;
  const std::vector<std::string_view> words = words_in(code);
  for (size_t i = 1; i < words.size(); ++i) {
    const std::string word(words[i]);
    if (words[i - 1] == "define" && whole.contains(word) && stage_of_macro(word)) return {};  // it has chosen itself
  }
  for (const auto& [macro, text] : branches) {
    const Stage stage = stage_of_macro(macro).value_or(stage_by_code(whole[macro]));
    const bool is_new = std::ranges::count(stages, stage, &FileStage::stage) == 0;
    if (is_new && !entries_in(text).empty() && stage_in(text, stage).has_main)
      stages.push_back(stage_in(text, stage, macro));
  }
  return stages.size() > 1 ? stages : std::vector<FileStage>();
}

// Of several programs in one file, the first with a geometry shader: "Text.VS" goes with "Text.GS".
std::vector<FileStage> stages_by_sections(const Glsl& lines, const std::map<Stage, std::string>& chosen) {
  const std::vector<compiler::Section> sections = compiler::sections_of(lines);
  std::vector<FileStage> stages;
  std::string geometry;
  for (const Stage stage : {Stage::Geometry, Stage::Vertex, Stage::Fragment}) {
    std::vector<std::string> names;
    for (const compiler::Section& each : sections) {
      if (each.stage == stage) names.push_back(each.name);
    }
    if (names.empty()) continue;
    const auto likeness = [&](const std::string& name) {
      return std::ranges::mismatch(name, geometry).in1 - name.begin();
    };
    const std::string name = chosen.contains(stage) ? chosen.at(stage) : std::ranges::max(names, {}, likeness);
    if (stage == Stage::Geometry) geometry = name;
    Glsl kept = lines;
    compiler::keep_section(kept, stage, name);
    stages.push_back(stage_in(glsl_code(kept), stage));
    if (names.size() > 1) stages.back().section = name;
  }
  return stages;
}

std::vector<FileStage> stages_in_text(const Glsl& lines, const std::string& file, std::optional<Stage> named,
                                      const std::map<Stage, std::string>& sections) {
  std::vector<FileStage> stages = stages_by_sections(lines, sections);
  const std::string code = glsl_code(lines);
  if (stages.empty()) stages = stages_by_macros(code);
  if (!stages.empty()) return stages;
  const fs::path path = to_path(file);
  if (!named && path.has_extension()) named = compiler::stage_called(lower(to_text(path.extension())).substr(1));
  if (!named && stage_by_code(code) == Stage::Geometry) named = Stage::Geometry;
  if (!named) named = stage_by_words(to_text(path.stem()));
  const std::vector<std::string> letters = Name(to_text(path.stem())).words;
  if (!named && !letters.empty() && letters.back() == "v") named = Stage::Vertex;
  return {stage_in(code, named.value_or(stage_by_code(code)))};
}

}  // namespace

std::optional<Stage> stage_of_macro(const std::string& macro) {
  std::string spaced = lower(macro);
  std::ranges::replace(spaced, '_', ' ');
  std::vector<std::string_view> words = words_in(spaced);
  std::erase_if(words, [](std::string_view word) {
    return Name(word).has("shader|stage|program|compile|compiling|build|building|type|is|in|glsl|source|src|section");
  });
  return words.size() == 1 ? compiler::stage_called(words[0]) : std::nullopt;
}

std::vector<FileStage> stages_in_file(const std::string& file, const std::string& named,
                                      const std::map<Stage, std::string>& sections) {
  const std::string extension = lower(to_text(to_path(file).extension()));
  if (extension.starts_with(".tes") || extension == ".tcs")
    throw InputError("{}: gsbench cannot run tessellation stages", file);
  const std::string bytes = read_file(to_path(file), bounds::source_file_bytes);
  if (trim(bytes).empty()) throw InputError("{}: the file is empty", file);
  const std::optional<Stage> wanted = compiler::stage_called(named);
  std::vector<FileStage> stages;
  if (compiler::is_spirv(bytes)) {
    for (const Stage stage : compiler::stages_in_spirv(bytes)) stages.push_back({stage});
  } else {
    stages = stages_in_text(glsl_lines(decode_text(bytes, file), file), file, wanted, sections);
  }
  std::erase_if(stages, [&](const FileStage& each) { return wanted && each.stage != wanted; });
  if (stages.empty())
    throw InputError("{}: it has no {} shader", file, wanted ? named : "vertex, geometry or fragment");
  return stages;
}

}  // namespace gsb
