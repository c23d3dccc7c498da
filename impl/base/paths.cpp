#include "impl/base/paths.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "impl/base/text.hpp"
#include "impl/os/os.hpp"

namespace gsb {
namespace {

fs::path or_here(const fs::path& folder) { return folder.empty() ? "." : folder; }

bool is_spelling_of_part(const fs::path& written, const fs::path& actual) {
  const std::string wanted = lower(to_text(written));
  const std::string name = lower(to_text(actual));
  return name == wanted || name.starts_with(wanted + "@");
}

std::optional<fs::path> find_in_any_case(const fs::path& written) {
  std::error_code ignored;
  fs::path found = written.root_path();
  for (const fs::path& part : written.relative_path()) {
    if (fs::exists(found / part, ignored)) {
      found /= part;
      continue;
    }
    std::set<fs::path> names;  // sorted, so that every file system gives the same one
    for (fs::directory_iterator each(or_here(found), ignored); each != fs::directory_iterator();
         each.increment(ignored)) {
      if (is_spelling_of_part(part, each->path().filename())) names.insert(each->path().filename());
    }
    if (names.empty()) return std::nullopt;
    found /= *names.begin();
  }
  return found;
}

}  // namespace

fs::path normal_path(const fs::path& path) {
  fs::path climb;  // up to the last ".."
  fs::path rest;
  for (const fs::path& part : path) {
    rest /= part;
    if (part == "..") climb /= std::exchange(rest, {});
  }
  std::error_code error;
  if (climb.empty() || !fs::exists(path, error) || fs::equivalent(climb, climb.lexically_normal(), error))
    return path.lexically_normal();
  const fs::path above_target = fs::canonical(climb, error);
  return (error ? path : above_target / rest).lexically_normal();
}

fs::path whole_path(const fs::path& path) {
  const fs::path whole = fs::absolute(or_here(normal_path(path))).lexically_normal();
  return whole.has_filename() ? whole : whole.parent_path();
}

bool is_spelling_of(const fs::path& written, const fs::path& actual) {
  return std::equal(written.begin(), written.end(), actual.begin(), actual.end(), is_spelling_of_part);
}

fs::path path_in_any_case(const fs::path& written) {
  std::optional<fs::path> found = find_in_any_case(written);
  if (!found && written != written.lexically_normal()) found = find_in_any_case(written.lexically_normal());
  return normal_path(found.value_or(written));
}

bool is_within(const fs::path& path, const fs::path& folder) {
  const fs::path way = path.lexically_relative(folder);
  return !way.empty() && *way.begin() != "..";
}

// Where the names differ, the disk is asked whether two folders are the same, since it may not tell one letter case
// from another.
bool lies_within(const fs::path& path, const fs::path& folder) {
  std::error_code error;
  fs::path real = fs::canonical(or_here(path), error);
  if (error) return false;
  if (const fs::path top = fs::canonical(or_here(folder), error); !error && is_within(real, top)) return true;
  while (!fs::equivalent(real, or_here(folder), error)) {
    if (!real.has_relative_path()) return false;
    real = real.parent_path();
  }
  return true;
}

std::vector<fs::path> home_folders() {
  std::vector<fs::path> homes;
  for (const char* variable : {"HOME", "USERPROFILE"}) {
    const fs::path home = to_path(os::environment(variable).value_or(""));
    if (home.is_absolute() && home.has_relative_path()) homes.push_back(whole_path(home));
  }
  return homes;
}

bool is_home_folder(const fs::path& folder) {
  std::error_code ignored;
  return std::ranges::any_of(home_folders(),
                             [&](const fs::path& home) { return fs::equivalent(or_here(folder), home, ignored); });
}

bool is_personal_folder(const fs::path& folder) {
  const fs::path whole = whole_path(folder);
  for (const char* variable : {"USER", "USERNAME"}) {
    if (os::environment(variable) == to_text(whole.filename())) return true;
  }
  const fs::path parent = whole.parent_path();
  return is_home_folder(whole) ||
         ((parent.filename() == "home" || parent.filename() == "Users") && !is_home_folder(parent));
}

}  // namespace gsb
