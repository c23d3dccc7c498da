// `new` for a capture of RenderDoc's.
#include <fmt/ranges.h>

#include <algorithm>
#include <fstream>
#include <random>

#include "bench/cli/commands.hpp"
#include "bench/cli/renderdoc.hpp"
#include "bench/report/words/format.hpp"
#include "bench/report/words/shell.hpp"
#include "bench/run/worker.hpp"
#include "impl/base/console.hpp"
#include "impl/base/text.hpp"
#include "impl/load.hpp"

namespace gsb {
namespace {

// It lies beside the new folder, so that one rename makes that appear whole.
class Scratch {
 public:
  explicit Scratch(const fs::path& folder)
      : path(hidden_sibling(folder, fmt::format(".{:x}", std::random_device()()))) {
    prepare_output(path / "account.json");
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }

  const fs::path path;
};

void require_capture(const Handed& handed) {
  const std::string& file = handed.files[0];
  if (handed.files.size() > 1 || !handed.defines.empty() || !handed.include_folders.empty() ||
      !handed.prefixes.empty() || !handed.entries.empty() || !handed.sections.empty() || !handed.pass.empty() ||
      handed.writes_hlsl)
    throw InputError("a capture has its shaders whole, so it takes no other file, and no option but --draw");
  std::ifstream stream(to_path(file), std::ios::binary);
  std::string magic(4, '\0');
  if (!stream.read(magic.data(), 4)) read_file(to_path(file), 4);  // which names the cause, unless it is just short
  if (magic != "RDOC") throw InputError("{}: is not a capture of RenderDoc's", file);
}

void list_draws(const std::string& capture, const Json& account) {
  console::print("{}: {}, read by RenderDoc {}. Its draws with a geometry shader:\n", capture,
                 account["api"].get<std::string>(), account["renderdoc"].get<std::string>());
  TextRows rows{{"event", "input", "emits", "name", ""}};
  for (const Json& draw : account["draws"]) {
    rows.push_back({dump_json(draw["event"]), draw["input"], with_commas(draw["primitives"]), draw["name"],
                    draw.contains("refused") ? "left out: " + draw["refused"].get<std::string>()
                                             : (draw.contains("folder") ? "taken" : "")});
  }
  console::print("{}\n", align_columns(rows, "  "));
}

// The folder stands by now. Returns whether there is nothing against it.
bool prove_folder(const fs::path& folder, Worker& worker) {
  std::string text;
  bool holds = false;
  try {
    const Proven proven = worker.prove(*load_effect(as_path(to_text(folder))), to_text(folder));
    holds = proven.holds;
    text = (holds ? "" : "NOT THE CAPTURE'S DRAW. ") + proven.sentences;
  } catch (const NoOpenGl& error) {
    holds = true;
    text = fmt::format("WARNING: not compared with the capture, which `run` will do: {}", error.what());
  } catch (const Error& error) {
    text = fmt::format("NOT DRAWN: {}", error.what());
  }
  console::print("{}: {}\n", to_text(folder), text);
  return holds;
}

}  // namespace

bool is_capture(const Handed& handed) {
  return std::ranges::any_of(handed.files, [](const std::string& file) { return lower(file).ends_with(".rdc"); });
}

int new_from_capture(const std::string& folder, const Handed& handed, const DeviceOptions& device) {
  require_capture(handed);
  const std::string& capture = handed.files[0];
  fs::path path = fs::weakly_canonical(fs::absolute(to_path(folder)));
  if (!path.has_filename()) path = path.parent_path();
  os::catch_interrupts();
  std::vector<fs::path> written;
  {
    const Scratch scratch(path);
    const Json account = export_draws(capture, handed.draws, scratch.path);
    list_draws(capture, account);
    if (account.contains("unmet")) throw InputError("{}: {}", capture, account["unmet"].get<std::string>());
    for (const Json& draw : account["draws"]) {
      if (draw.contains("folder")) written.push_back(to_path(draw["folder"].get<std::string>()));
    }
    const bool is_one = handed.draws.size() < 2 && handed.draws != std::vector<std::string>{"all"};
    const fs::path made = scratch.path / "draws" / (is_one ? written.at(0) : "");
    for (fs::path& each : written) each = is_one ? to_path(folder) : to_path(folder) / each;
    std::error_code error;
    if (!fs::exists(path, error)) fs::rename(made, path, error);
    // An empty folder of the user's stays the one that it is: a shell may be in it.
    for (const fs::directory_entry& entry :
         fs::exists(made) && !error ? fs::directory_iterator(made) : fs::directory_iterator())
      fs::rename(entry.path(), path / entry.path().filename());
    if (error) throw InputError("{}: {}", folder, error.message());
  }
  Worker worker(device);
  bool all_hold = true;
  for (const fs::path& each : written) all_hold &= prove_folder(each, worker);
  console::print(
      "\n{} needs no RenderDoc from here on. It holds your shaders and the data that {} on. To time it:\n  {}\n",
      as_path(folder), written.size() > 1 ? "these draws work" : "the draw works",
      shell_command({program_name(), "run", "--effect", as_path(folder)}, os::shell()));
  return all_hold ? 0 : 1;
}

}  // namespace gsb
