#include "impl/base/folder_layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "impl/base/paths.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

bool is_in_tree(fs::path path, const fs::path& top) {
  if (!is_within(path, top)) return false;
  std::error_code ignored;
  for (; path != top && path.has_relative_path(); path = path.parent_path()) {
    if (is_personal_folder(path) && fs::is_directory(path, ignored)) return false;
  }
  return true;
}

// The working folder, and those above it, are the user's project.
std::string name_of_tree(const fs::path& top) {
  return is_personal_folder(top) || lies_within(".", top) || !top.has_filename() ? "source" : to_text(top.filename());
}

}  // namespace

FolderLayout::FolderLayout(const std::set<fs::path>& files, std::set<fs::path> tops) {
  for (const fs::path& file : files) tops.insert(file.parent_path());
  // A folder sorts before those within it, so the first that fits is the highest.
  for (const fs::path& file : files)
    trees_[*std::ranges::find_if(tops, [&](const fs::path& top) { return is_in_tree(file.parent_path(), top); })];
  if (trees_.size() == 1) return;
  std::set<std::string> taken;  // in lower case, for a disk that tells no difference
  for (auto& [top, place] : trees_) {
    std::string name = name_of_tree(top);
    for (int number = 2; !taken.insert(lower(name)).second; ++number)
      name = fmt::format("{}-{}", name_of_tree(top), number);
    place = to_path(name);
  }
}

std::optional<fs::path> FolderLayout::find(const fs::path& path) const {
  for (const auto& [top, place] : trees_) {
    if (!is_in_tree(path, top)) continue;
    if (path == top) return place.empty() ? "." : place;
    return place / path.lexically_relative(top);
  }
  return std::nullopt;
}

}  // namespace gsb
