// Where copies of a user's files go in a folder that is handed on, so that it does not repeat their private path.
//
// The files fall into trees, each of which keeps its shape. A single tree is the folder itself. Several lie side by
// side, each under the name of its top, and nothing is kept of the way between them.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "impl/base/files.hpp"

namespace gsb {

class FolderLayout {
 public:
  /// What lies below one of `tops`, or below a file's own folder, is one tree, but for anything in a personal folder
  /// further down. All paths are whole.
  FolderLayout(const std::set<fs::path>& files, std::set<fs::path> tops);

  /// Relative to the new folder. Nothing for a path that is in no tree, which none of the files is.
  [[nodiscard]] std::optional<fs::path> find(const fs::path& path) const;
  [[nodiscard]] fs::path place_of(const fs::path& file) const { return find(file).value(); }

 private:
  std::map<fs::path, fs::path> trees_;  // the place of each one's top
};

}  // namespace gsb
