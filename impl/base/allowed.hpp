// An effect folder or a mesh may come from a stranger, who gets the report back. So it reads only its own folder, and
// what the command line allows.
#pragma once

#include "impl/base/files.hpp"

namespace gsb {

/// Those of `--allow`, for this whole process. Nothing that is read from a file may get here.
/// Throws InputError if one does not exist.
void allow_folders(const std::vector<std::string>& folders);
const std::vector<std::string>& allowed_folders();

/// Whether `path`, with its links resolved, lies in `folder` or in an allowed one; or else does not exist.
bool is_allowed(const fs::path& path, const fs::path& folder);

/// "--allow FOLDER", for the shell, which would allow `path`.
std::string option_to_allow(const fs::path& path);

/// Throws InputError unless is_allowed. `owner` is what the folder belongs to: "effect".
void require_allowed(const fs::path& path, const fs::path& folder, std::string_view owner);

}  // namespace gsb
