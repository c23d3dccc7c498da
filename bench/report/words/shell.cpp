#include "bench/report/words/shell.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "impl/base/quoting.hpp"

namespace gsb {

std::string program_name() { return os::environment("GSBENCH_COMMAND").value_or("gsbench"); }

std::string shell_command(const std::vector<std::string>& words, os::Shell shell) {
  std::vector<std::string> quoted(words.size());
  std::ranges::transform(words, quoted.begin(), [&](const std::string& word) { return shell_word(word, shell); });
  const bool needs_call = shell == os::Shell::PowerShell && quoted[0] != words[0];
  return fmt::format("{}{}", needs_call ? "& " : "", fmt::join(quoted, " "));
}

std::string as_path(const std::string& path) {
  return path.find_first_of(os::is_windows() ? "/\\" : "/") == std::string::npos || path.starts_with('-') ? "./" + path
                                                                                                          : path;
}

}  // namespace gsb
