// Which files a command may replace: only gsbench's own finished output that nobody has changed, unless it is forced.
// A single file is known by its seal (impl/base/seal.hpp), and a folder's files by a hidden list of their checksums.
#pragma once

#include <map>

#include "impl/base/files.hpp"

namespace gsb {

using FileContents = std::map<std::string, std::string>;  // by relative path

/// Each of these checks throws an InputError that names the file.
struct OutputGuard {
  std::vector<std::string> inputs;  // never replaced
  bool force = false;

  /// For a file that is to be written with a seal.
  void require_replaceable(const fs::path& path) const;
  /// For a report that --resume is to go on with.
  void require_resumable(const fs::path& report) const;
};

/// A folder that holds one output of several files, and perhaps other outputs and the user's own files too.
/// Each output has its list, `.gsbench-NAME`: a JSON object with a checksum for each relative path.
/// scripts/gsbench_chart/folder.py keeps such a list for the page.
class OutputFolder {
 public:
  /// This output takes the place of the earlier one of its `name`, and of the one that is called `superseded`.
  OutputFolder(fs::path root, const std::string& name, const std::string& superseded, OutputGuard guard);

  [[nodiscard]] const fs::path& root() const { return root_; }
  [[nodiscard]] bool has_own_list() const;
  /// Whether another output has a file of that name, in any letter case.
  [[nodiscard]] bool is_taken(const std::string& file) const;
  /// Whether another output has one of these files, with other content.
  [[nodiscard]] bool clashes_with(const FileContents& files) const;

  void require_replaceable(const std::string& file) const;
  /// For every file of the earlier output.
  void require_unchanged() const;

  /// Writes all or none, and removes the earlier output's other files unless they were edited.
  void write(const FileContents& files) const;

 private:
  using Checksums = std::multimap<std::string, std::string>;

  [[nodiscard]] bool clashes_with(const std::string& file, const std::string& content) const;
  void remove_stale(const std::string& file) const;

  fs::path root_;
  fs::path list_;
  fs::path superseded_list_;
  OutputGuard guard_;
  Checksums earlier_;
  Checksums others_;
};

}  // namespace gsb
