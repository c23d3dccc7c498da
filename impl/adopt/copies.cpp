#include "impl/adopt/copies.hpp"

#include <algorithm>

#include "impl/adopt/loader.hpp"
#include "impl/base/folder_layout.hpp"
#include "impl/base/paths.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/all_includes.hpp"
#include "impl/compiler/hlsl/shaderlab_uses.hpp"

namespace gsb {
namespace {

using compiler::Included;

fs::path whole_file(const std::string& file) { return whole_path(to_path(file)); }

// Whether the name alone leads from `folder` to `file`. It does not where ".." follows a link.
bool leads_to(const fs::path& folder, const fs::path& name, const fs::path& file) {
  return !name.has_root_path() && is_spelling_of((folder / name).lexically_normal(), file);
}

// The highest folder that each include's name passes through, below which the copies must lie as the files do.
std::set<fs::path> tops_of(const std::vector<Included>& includes) {
  std::set<fs::path> tops;
  for (const Included& each : includes) {
    fs::path top = whole_path(each.place.folder);
    if (!leads_to(top, each.place.name, whole_file(each.file))) continue;
    for (const fs::path& part : each.place.name.lexically_normal()) {
      if (part == "..") top = top.parent_path();
    }
    tops.insert(top);
  }
  return tops;
}

bool finds_its_copy(const Included& each, const FolderLayout& layout) {
  const std::optional<fs::path> folder = layout.find(whole_path(each.place.folder));
  return folder && leads_to(*folder, each.place.name, layout.place_of(whole_file(each.file)));
}

void rename_include(std::string& line, const std::string& old_name, const std::string& name) {
  std::string with_slashes = line;
  std::ranges::replace(with_slashes, '\\', '/');
  const size_t at = with_slashes.find(old_name, line.find('#'));
  if (at == std::string::npos) {
    line = fmt::format("#include \"{}\"", name);
  } else {
    line.replace(at, old_name.size(), name);
  }
}

void redirect_includes(const std::vector<Included>& includes, const FolderLayout& layout, Adopted& adopted) {
  std::set<std::string> done;  // the stages may share a file
  for (const Included& each : includes) {
    const Include& include = each.include;
    if (include.includer == compiler::loaders_file || finds_its_copy(each, layout)) continue;
    const fs::path copy = layout.place_of(whole_file(include.includer));
    if (!done.insert(fmt::format("{}:{}", to_text(copy), each.line)).second) continue;
    const std::string name = to_text(layout.place_of(whole_file(each.file)).lexically_relative(copy.parent_path()));
    std::string& content = adopted.contents.at(to_text(copy));
    Glsl lines = glsl_lines(decode_text(content, include.includer), "");
    rename_include(lines.at(each.line - 1).text, include.name, name);
    content = glsl_text(lines);
    adopted.findings.push_back(
        fmt::format("{}:{}: the copy includes {}, in place of {}", to_text(copy), each.line, name, include.name));
  }
}

void keep_used_include_folders(const std::vector<Included>& includes, const FolderLayout& layout, Json& shaders) {
  const std::vector<std::string> given = shaders.value("include", std::vector<std::string>());
  shaders.erase("include");
  for (const std::string& name : given) {
    const fs::path folder = whole_file(name);
    const auto is_found_there = [&](const Included& each) {
      return whole_path(each.place.folder) == folder && finds_its_copy(each, layout);
    };
    if (std::ranges::any_of(includes, is_found_there)) shaders["include"].push_back(to_text(layout.place_of(folder)));
  }
}

void point_at_copies(const FolderLayout& layout, Json& shaders) {
  const auto move = [&](Json& holder, const char* key) {
    if (!holder.contains(key)) return;
    for (Json& path : holder[key]) {  // one string is its own range
      std::string file = path;
      std::ranges::replace(file, '\\', '/');
      path = to_text(layout.place_of(whole_file(file)));
    }
  };
  for (const char* key : {"prefix", "unity", "spirv"}) move(shaders, key);
  for (const char* name : compiler::stage_names) {
    if (!shaders.contains(name) || !shaders[name].is_object()) continue;
    Json& stage = shaders[name];
    move(stage, "file");
    move(stage, "prefix");
    if (stage.size() == 1) stage = Json(stage["file"]);
  }
}

}  // namespace

void copy_shaders(Adopted& adopted) {
  std::vector<compiler::Source> sources = sources_to_survey(adopted.shaders);
  if (sources[0].language == compiler::SourceLanguage::Unity)
    std::ranges::copy(compiler::hlsl::sources_used_in_project(sources[0]), std::back_inserter(sources));
  std::vector<Included> includes;
  std::set<fs::path> files;
  for (compiler::Source& source : sources) {
    std::ranges::copy(compiler::all_includes(source), std::back_inserter(includes));
    for (const std::string& file : source.files) files.insert(whole_file(file));
  }
  for (const Json& file : adopted.shaders.value("spirv", Json::object())) files.insert(whole_file(file));
  for (const auto& [file, hash] : adopted.survey->files) files.insert(whole_file(file));
  for (const Included& each : includes) files.insert(whole_file(each.file));

  const FolderLayout layout(files, tops_of(includes));
  for (const fs::path& file : files)
    adopted.contents[to_text(layout.place_of(file))] = sources[0].reader->source(to_text(file));
  redirect_includes(includes, layout, adopted);
  keep_used_include_folders(includes, layout, adopted.shaders);
  point_at_copies(layout, adopted.shaders);
}

}  // namespace gsb
