#include "impl/compiler/hlsl/shaderlab_uses.hpp"

#include <algorithm>

#include "impl/base/error.hpp"
#include "impl/base/paths.hpp"
#include "impl/base/text.hpp"

namespace gsb::compiler::hlsl {
namespace {

// In the order of their paths, so that the same one of two namesakes is always taken.
std::set<fs::path> shader_files_in(const fs::path& folder) {
  constexpr size_t most_entries = 200'000;  // the folder may be a home folder
  std::set<fs::path> files;
  std::error_code error;
  fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, error);
  for (size_t seen = 0; !error && entry != fs::end(entry) && seen < most_entries; entry.increment(error), ++seen) {
    if (lower(to_text(entry->path().extension())) == ".shader") files.insert(entry->path());
  }
  return files;
}

class UseFollower {
 public:
  UseFollower(const ShaderLab& shader, const fs::path& folder, InputFiles& reader) : own_name_(shader.spelt_name()) {
    if (std::ranges::all_of(shader.uses, [&](const ShaderUse& use) { return needs_no_search(use); })) return;
    for (const fs::path& path : shader_files_in(folder)) {
      try {
        const std::string file = reader.name_of(path);
        const ShaderLab other(reader.text(file), file);
        by_name_.try_emplace(other.spelt_name(), other);
      } catch (const InputError&) {
        continue;  // if it is the one that is wanted, that is missing
      }
    }
    for (const ShaderUse& use : shader.uses) follow(use);
  }

  [[nodiscard]] UsedShaders found() const {
    UsedShaders used{{}, {}, missing_};
    for (const auto& [name, has_geometry] : met_) {
      if (has_geometry) used.with_geometry.push_back(by_name_.at(name));
      if (!has_geometry) used.other_files.push_back(by_name_.at(name).file);
    }
    return used;
  }

 private:
  [[nodiscard]] bool needs_no_search(const ShaderUse& use) const {
    return use.shader == own_name_ || use.names_unitys_own();
  }

  // Returns whether it leads to a geometry stage.
  bool follow(const ShaderUse& use) {
    if (needs_no_search(use)) return false;
    const auto found = by_name_.find(use.shader);
    if (found == by_name_.end()) {
      missing_.insert(use.title());
      return false;
    }
    bool& has_geometry = met_[use.shader];
    if (!followed_.insert(use.title()).second) return has_geometry;
    const auto is_wanted = [&](const std::string& pass) { return use.pass.empty() || lower(pass) == lower(use.pass); };
    for (const Pass& pass : found->second.passes)
      has_geometry |= is_wanted(pass.name) && !pass.entry("geometry").empty();
    for (const ShaderUse& next : found->second.uses) {
      if (is_wanted(next.pass) && follow(next)) has_geometry = true;
    }
    return has_geometry;
  }

  std::string own_name_;
  std::map<std::string, ShaderLab> by_name_;
  std::map<std::string, bool> met_;
  std::set<std::string> followed_;
  std::set<std::string> missing_;
};

}  // namespace

UsedShaders find_used_shaders(const ShaderLab& shader, const fs::path& folder, InputFiles& reader) {
  return UseFollower(shader, folder, reader).found();
}

std::vector<Source> sources_used_in_project(const Source& source) {
  const std::string& file = source.files.back();
  const fs::path own = whole_path(to_path(file)).parent_path();
  fs::path assets = own;
  while (assets.has_relative_path() && assets.filename() != "Assets") assets = assets.parent_path();
  UsedShaders used = find_used_shaders(ShaderLab(source.reader->text(file), file),
                                       assets.has_relative_path() ? assets : own, *source.reader);
  for (const ShaderLab& each : used.with_geometry) used.other_files.push_back(each.file);
  std::vector<Source> sources;
  for (const std::string& each : used.other_files) sources.emplace_back(source).files = {each};
  return sources;
}

}  // namespace gsb::compiler::hlsl
