#include "impl/own/sources.hpp"

#include <algorithm>
#include <regex>

#include "impl/base/error.hpp"
#include "impl/base/files.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

std::string matching(const JsonNode& node, const std::string& text, const char* pattern, const std::string& expected) {
  if (text.size() > 200 || !std::regex_match(text, std::regex(pattern)))
    node.fail(fmt::format("'{}' is not {}", text.substr(0, 200), expected));
  return text;
}

std::string checked_line(const JsonNode& node, const std::string& text) {
  if (text.find_first_of("\r\n\\") != std::string::npos || text.find("/*") != std::string::npos)
    node.fail("this must be one line, without a backslash or a /* comment");
  return text;
}

void add_paths(const std::optional<JsonNode>& node, const EffectFolder& folder, std::vector<std::string>& paths) {
  for (const JsonNode& item : node ? node->items() : std::vector<JsonNode>())
    paths.push_back(folder.path_of(item.text()));
}

// These keys stand beside the stages, for all of them, or within one.
void read_common(const JsonNode& node, const EffectFolder& folder, compiler::Source& source) {
  add_paths(node.find("prefix"), folder, source.files);
  add_paths(node.find("include"), folder, source.include_folders);
  if (const auto version = node.find("version"))
    source.version = matching(*version, version->spelling(), R"([1-4]\d0( (core|compatibility|es))?)",
                              R"(a version such as "330 core")");
  if (const auto preamble = node.find("preamble")) {
    for (const JsonNode& item : preamble->items()) source.preamble.push_back(checked_line(item, item.text()));
  }
  if (const auto ignore = node.find("ignore")) {
    for (const JsonNode& item : ignore->items())
      source.ignored.insert(lower(matching(item, item.text(), R"(\w+)", "a directive's name, without its #")));
  }
  const auto defines = node.find("defines");
  for (const auto& [name, value] : defines ? defines->members() : std::vector<std::pair<std::string, JsonNode>>()) {
    const std::string text = checked_line(value, value.is_boolean() ? (value.boolean() ? "1" : "0") : value.spelling());
    source.defines[matching(value, name, R"([A-Za-z_]\w*(\([\w, ]*\))?)", "a macro's name")] = text;
  }
}

std::string read_layout(const JsonNode& node) {
  node.allow_only({"input", "output", "max_vertices"});
  const auto word = [&](const char* key, const std::vector<std::string>& words) {
    return words[node.at(key).choice(words)];
  };
  return fmt::format("layout({}) in; layout({}, max_vertices = {}) out;",
                     word("input", {"points", "lines", "lines_adjacency", "triangles", "triangles_adjacency"}),
                     word("output", {"points", "line_strip", "triangle_strip"}),
                     node.at("max_vertices").integer(1, 1024));
}

void read_stage(const JsonNode& node, bool is_geometry, const EffectFolder& folder, compiler::Source& source) {
  if (node.is_object()) {
    std::vector<std::string> keys{"file",     "section", "entry",   "ignore", "prefix",
                                  "preamble", "include", "version", "defines"};
    if (is_geometry) keys.emplace_back("layout");
    node.allow_only(keys);
    read_common(node, folder, source);
    if (const auto entry = node.find("entry"))
      source.entry = matching(*entry, entry->text(), R"([A-Za-z_]\w*)", "a function's name");
    if (const auto section = node.find("section")) source.section = section->text();
    if (source.entry == "main" && source.language == compiler::SourceLanguage::Glsl) source.entry.clear();
    if (const auto layout = node.find("layout")) source.layout = read_layout(*layout);
  }
  const JsonNode files = node.is_object() ? node.at("file") : node;
  if (files.items().empty()) files.fail("this list must not be empty");
  add_paths(files, folder, source.files);
}

// The language decides which keys there may be.
compiler::Source with_language(const JsonNode& shaders) {
  using enum compiler::SourceLanguage;
  compiler::Source source;
  if (const auto language = shaders.find("language"))
    source.language = language->choice({"glsl", "hlsl"}) == 0 ? Glsl : Hlsl;
  if (shaders.find("unity")) source.language = Unity;
  std::vector<std::string> keys{"unity", "fragment", "include", "defines", "absent"};
  if (source.language != Unity) keys.insert(keys.end(), {"language", "vertex", "geometry", "prefix", "preamble"});
  if (source.language == Glsl) keys.insert(keys.end(), {"version", "ignore", "constants", "subroutines"});
  if (source.language != Glsl) keys.insert(keys.end(), {"pass", "spirv"});
  shaders.allow_only(keys);
  if (const auto pass = shaders.find("pass")) source.pass = pass->spelling();
  if (const auto spirv = shaders.find("spirv")) spirv->allow_only({"vertex", "geometry", "fragment"});
  return source;
}

}  // namespace

std::string EffectFolder::path_of(std::string name) const {
  std::ranges::replace(name, '\\', '/');
  return reader->name_of(to_path(path) / to_path(name));
}

std::vector<compiler::Source> read_sources(const JsonNode& shaders, const EffectFolder& folder) {
  for (const auto& [stage, node] : shaders.members()) {
    if (lower(stage).find("tes") != std::string::npos) node.fail("gsbench cannot run tessellation stages");
  }
  compiler::Source common = with_language(shaders);
  common.reader = folder.reader;
  read_common(shaders, folder, common);
  if (const auto constants = shaders.find("constants")) {
    for (const auto& [name, value] : constants->members())
      common.constants[name] = value.is_boolean() ? (value.boolean() ? 1 : 0) : value.number(-4e9, 4e9);
  }
  if (const auto absent = shaders.find("absent")) {
    for (const JsonNode& item : absent->items()) common.absent.insert(item.text());
  }
  if (const auto subroutines = shaders.find("subroutines")) {
    for (const auto& [name, function] : subroutines->members()) common.subroutines[name] = function.text();
  }
  const std::optional<JsonNode> unity = shaders.find("unity");
  const std::optional<JsonNode> fragment = shaders.find("fragment");
  std::vector<compiler::Source> sources((unity ? !fragment || fragment->boolean() : fragment.has_value()) ? 3 : 2,
                                        common);
  for (size_t i = 0; i < sources.size(); ++i) {
    const char* stage = compiler::stage_names.at(i);
    unity ? sources[i].files.push_back(folder.path_of(unity->text()))
          : read_stage(shaders.at(stage), i == 1, folder, sources[i]);
    if (const auto all = shaders.find("spirv"); all && all->find(stage))
      sources[i].spirv = folder.path_of(all->at(stage).text());
  }
  return sources;
}

}  // namespace gsb
