#include "impl/base/files.hpp"
#include "impl/base/text.hpp"
#include "impl/os/os.hpp"

namespace gsb::os {

std::vector<fs::path> programs_named(const std::string& name) {
  std::vector<std::string> folders = split(environment("PATH").value_or(""), is_windows() ? ';' : ':');
  folders.insert(folders.begin(), to_text(executable().parent_path()));
  std::vector<fs::path> found;
  for (const std::string& folder : folders) {
    const fs::path program = to_path(folder) / to_path(is_windows() ? name + ".exe" : name);
    std::error_code ignored;
    if (program.is_absolute() && fs::is_regular_file(program, ignored)) found.push_back(program);
  }
  return found;
}

}  // namespace gsb::os
