#include "bench/cli/renderdoc.hpp"

#include <fmt/ranges.h>

#include "bench/cli/commands.hpp"
#include "bench/report/words/shell.hpp"
#include "bench/run/outputs.hpp"
#include "impl/base/bounds.hpp"
#include "impl/base/channel.hpp"
#include "impl/base/console.hpp"
#include "impl/base/embedded.hpp"
#include "impl/base/text.hpp"
#include "impl/os/os.hpp"

namespace gsb {
namespace {

constexpr std::string_view module_name = "gsbench_renderdoc";

FileContents module_files() {
  constexpr std::string_view parent = "scripts/";
  const std::string prefix = fmt::format("{}{}/", parent, module_name);
  FileContents files;
  for (const auto& [name, content] : embedded_files()) {
    if (name.starts_with(prefix)) files.emplace(name.substr(parent.size()), content);
  }
  return files;
}

// A distribution's module is for its own Python, which need not be the first on the path.
std::vector<fs::path> pythons() {
  if (const auto named = os::environment("GSBENCH_RENDERDOC_PYTHON")) return {to_path(*named)};
  std::vector<fs::path> found = os::programs_named(os::is_windows() ? "python" : "python3");
  if (!os::is_windows()) found.emplace_back("/usr/bin/python3");
  return found;
}

[[noreturn]] void refuse_without_renderdoc(const std::string& capture) {
  throw InputError(
      "{}: reading a capture needs RenderDoc's Python module, and no Python here has it. Either:\n"
      "  - on Debian 12, `sudo apt install python3-renderdoc`;\n"
      "  - with RenderDoc from renderdoc.org, as on Windows: run `{}`, enable gsbench under Tools > Manage "
      "Extensions, select the draw, and choose Tools > Export draw to gsbench;\n"
      "  - with a build of your own, put the folder of its module on PYTHONPATH, and if need be set "
      "GSBENCH_RENDERDOC_PYTHON to its Python.",
      capture, shell_command({program_name(), "renderdoc-extension"}, os::shell()));
}

// Qt's folder for an application's data.
fs::path extensions_folder() {
  const auto folder = [](const char* variable) { return to_path(os::environment(variable).value_or("")); };
  fs::path data = folder(os::is_windows() ? "APPDATA" : "XDG_DATA_HOME");
  if (data.empty() && !os::is_windows() && !folder("HOME").empty()) data = folder("HOME") / ".local" / "share";
  if (data.empty()) throw InputError("there is no home folder; name RenderDoc's extensions folder");
  return data / "qrenderdoc" / "extensions";
}

}  // namespace

Json export_draws(const std::string& capture, const std::vector<std::string>& draws, const fs::path& scratch) {
  for (const auto& [name, content] : module_files()) write_file(scratch / to_path(name), content);
  const fs::path account = scratch / "account.json";
  const std::string start =
      fmt::format("import sys; sys.path[0] = sys.argv.pop(1); from {}.command import main; main()", module_name);
  std::vector<std::string> arguments{"-B", "-c", start, to_text(scratch), capture, to_text(scratch), to_text(account)};
  arguments.insert(arguments.end(), draws.begin(), draws.end());
  std::error_code ignored;
  for (const fs::path& python : pythons()) {
    os::run_and_wait(python, arguments);
    if (os::interrupted()) throw Interrupted();
    if (!fs::exists(account, ignored)) continue;  // it is begun once RenderDoc has been imported
    Json told = Json::parse(read_file(account, bounds::report_file_bytes), nullptr, false);
    if (!told.is_object()) {
      prepare_output(account);  // which names the cause, if the disk is full
      throw InputError("{}: RenderDoc's Python could not write what it found", capture);
    }
    if (told.contains("error")) throw InputError("{}: {}", capture, told["error"].get<std::string>());
    if (told.contains("draws")) return told;
    throw InputError("{}: RenderDoc {} crashed on it: it is damaged, or this GPU and driver cannot replay it", capture,
                     told.value("renderdoc", ""));
  }
  refuse_without_renderdoc(capture);
}

int extension_command(const std::string& folder, bool force) {
  const fs::path parent = folder.empty() ? extensions_folder() : to_path(folder);
  OutputFolder(parent, "extension", "", {{}, force}).write(module_files());
  console::print(
      "Wrote {}\nStart RenderDoc, and load gsbench under Tools > Manage Extensions. Then select a draw that has a "
      "geometry shader,\nand choose Tools > Export draw to gsbench.\n",
      to_text(parent / module_name));
  return 0;
}

}  // namespace gsb
