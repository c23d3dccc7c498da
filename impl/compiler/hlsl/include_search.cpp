#include "impl/compiler/hlsl/include_search.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "impl/base/embedded.hpp"
#include "impl/base/json.hpp"
#include "impl/base/paths.hpp"
#include "impl/base/text.hpp"

namespace gsb::compiler::hlsl {
namespace {

std::string stand_in_for(const std::string& name) {
  static const Json all = Json::parse(embedded_files().at("shaders/unity/includes.json"));
  for (const auto& [unitys, own] : all.items()) {
    if (lower(unitys) == lower(to_text(to_path(name).lexically_normal())))
      return "shaders/unity/" + own.get<std::string>();
  }
  return "";
}

std::optional<FoundFile> find_at(const IncludePlace& place, const Source& source, const ReadText& read) {
  const std::optional<FoundFile> exact = file_at(place, Spelling::Exact, source, read);
  return exact ? exact : file_at(place, Spelling::AnyCase, source, read);
}

// A package's files are asked for as "Packages/NAME/FILE", and the folder may be any of those three.
std::optional<FoundFile> find_in(const fs::path& folder, std::string name, const Source& source, const ReadText& read) {
  for (int cuts = name.starts_with("Packages/") ? 2 : 0; cuts >= 0; --cuts) {
    if (std::optional<FoundFile> found = find_at({folder, to_path(name).relative_path()}, source, read)) return found;
    name.erase(0, name.find('/') + 1);
  }
  return std::nullopt;
}

}  // namespace

std::string code_of_line(std::string line, bool& in_comment) {
  const size_t at = line.find("//");
  if (at != std::string::npos && trim(line).starts_with("#include") &&
      std::count(line.data(), line.data() + at, '"') == 1)
    line.erase(at, 1);
  return without_comments(line, in_comment);
}

std::optional<Include> include_in(std::string_view code, const GlslLine& origin) {
  code = trim(code);
  const size_t open = code.find_first_of("\"<");
  if (!code.starts_with('#') || !trim(code.substr(1)).starts_with("include") || open == std::string_view::npos)
    return std::nullopt;
  const size_t close = code.find_first_of("\">", open + 1);
  if (close == std::string_view::npos || close == open + 1) return std::nullopt;
  return Include(fmt::format("\"{}\"", code.substr(open + 1, close - open - 1)), origin);
}

std::optional<FoundFile> find_include(const Include& include, const Source& source, const ReadText& read) {
  if (embedded_files().contains(include.includer)) return FoundFile{include.file()};
  const fs::path own = to_path(source.files.back()).parent_path();
  const fs::path beside = include.includer.starts_with('<') ? own : to_path(include.includer).parent_path();
  std::optional<FoundFile> found = find_at({beside, to_path(include.name)}, source, read);
  for (size_t i = 0; !found && i < source.include_folders.size(); ++i)
    found = find_in(to_path(source.include_folders[i]), include.name, source, read);
  if (!found) found = find_at({own, to_path(include.name)}, source, read);
  if (!found && source.language == SourceLanguage::Unity && !stand_in_for(include.name).empty())
    found = FoundFile{stand_in_for(include.name)};
  return found;
}

void search_above(const Include& include, Source& source, const ReadText& read) {
  for (fs::path folder = whole_path(to_path(source.files.back())); folder.has_relative_path();) {
    folder = folder.parent_path();
    if (find_in(folder, include.name, source, read)) return source.include_folders.push_back(to_text(folder));
  }
}

bool is_unitys_own(const Include& include) {
  return include.name.starts_with("Packages/com.unity.") || !stand_in_for(include.name).empty();
}

std::vector<std::string> cg_preamble() {
  return {"#include \"HLSLSupport.cginc\"", "#include \"UnityShaderVariables.cginc\""};
}

}  // namespace gsb::compiler::hlsl
