#include "impl/base/allowed.hpp"

#include <algorithm>

#include "impl/base/error.hpp"
#include "impl/base/paths.hpp"
#include "impl/base/quoting.hpp"

namespace gsb {
namespace {

std::vector<std::string>& folders_of_command_line() {
  static std::vector<std::string> folders;
  return folders;
}

}  // namespace

void allow_folders(const std::vector<std::string>& folders) {
  std::error_code ignored;
  for (const std::string& folder : folders) {
    if (!fs::exists(to_path(folder), ignored)) throw InputError("--allow {}: no such folder", folder);
  }
  folders_of_command_line() = folders;
}

const std::vector<std::string>& allowed_folders() { return folders_of_command_line(); }

bool is_allowed(const fs::path& path, const fs::path& folder) {
  std::error_code error;
  if (!fs::exists(path, error)) return true;
  return lies_within(path, folder) || std::ranges::any_of(allowed_folders(), [&](const std::string& allowed) {
           return lies_within(path, to_path(allowed));
         });
}

std::string option_to_allow(const fs::path& path) {
  std::error_code ignored;
  const fs::path real = fs::weakly_canonical(path, ignored);
  return "--allow " + shell_word(to_text(fs::is_directory(real, ignored) ? real : real.parent_path()), os::shell());
}

void require_allowed(const fs::path& path, const fs::path& folder, std::string_view owner) {
  if (is_allowed(path, folder)) return;
  std::error_code ignored;
  const std::string where = is_within(whole_path(path), whole_path(folder))
                                ? fmt::format("a link leads to {}, which", to_text(fs::weakly_canonical(path, ignored)))
                                : "it";
  throw InputError(
      "{}: {} is outside the {}'s folder, and a report could give its content away. If it may be read, add {}",
      to_text(path), where, owner, option_to_allow(path));
}

}  // namespace gsb
