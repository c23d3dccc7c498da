#include "bench/cli/commands.hpp"
#include "impl/base/embedded.hpp"

namespace gsb {

int new_command(const std::string& folder) {
  const fs::path path = to_path(folder);
  std::error_code ignored;
  if (fs::exists(path, ignored) && !(fs::is_directory(path, ignored) && fs::is_empty(path, ignored))) {
    throw InputError("{}: already exists; give a new or empty folder", folder);
  }
  for (const auto& [name, content] : embedded_files()) {
    if (name.starts_with("shaders/starter/")) write_file(path / to_path(name).filename(), content);
  }
  const std::string argument = path.has_parent_path() ? folder : "./" + folder;
  fmt::print(
      "Wrote effect.json, geometry.glsl and shade.glsl in {0}. Next:\n"
      "  gsbench view --effect \"{0}\"   # reloads when you save\n"
      "  gsbench run --effect \"{0}\"\n",
      argument);
  return 0;
}

}  // namespace gsb
