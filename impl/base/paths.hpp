// Which file a path means, and where it lies.
#pragma once

#include "impl/base/files.hpp"

namespace gsb {

/// Without "." and "..". After a linked folder, ".." leads above the link's target, as it does for any compiler; but if
/// nothing is there, above the link.
fs::path normal_path(const fs::path& path);

/// normal_path, absolute, and with no separator at its end.
fs::path whole_path(const fs::path& path);

/// Authors on Windows write a name in any case, and Unity keeps a package in a folder called NAME@VERSION.
/// Whether `written` stands for `actual` in that way. Both are normal, and the disk is not asked.
bool is_spelling_of(const fs::path& written, const fs::path& actual);
/// normal_path of what `written` stands for in that way; or of `written`, if there is nothing.
fs::path path_in_any_case(const fs::path& written);

/// By the two names alone. A folder is within itself.
bool is_within(const fs::path& path, const fs::path& folder);
/// The same on the disk, with all links resolved. False if either does not exist.
bool lies_within(const fs::path& path, const fs::path& folder);

/// $HOME and $USERPROFILE, where they are set.
std::vector<fs::path> home_folders();
bool is_home_folder(const fs::path& folder);
/// Whether its name is likely a user's: a home folder, one beside it or on another drive, or one called as the user is.
bool is_personal_folder(const fs::path& folder);

}  // namespace gsb
