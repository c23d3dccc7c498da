// `new` for a capture of RenderDoc's.
#include <fmt/ranges.h>

#include <algorithm>
#include <fstream>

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

// Adds a line to `verdicts`, and returns whether there is nothing against the folder.
bool prove_folder(const fs::path& folder, Worker& worker, std::string& verdicts) {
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
    // The worker saves the pictures, and a full disk is no fault of the draw's.
    if (std::string_view(error.what()).starts_with("cannot write ")) throw;
    text = fmt::format("NOT DRAWN: {}", error.what());
  }
  verdicts += fmt::format("{}: {}\n", to_text(folder), text);
  return holds;
}

}  // namespace

bool is_capture(const Handed& handed) {
  return std::ranges::any_of(handed.files, [](const std::string& file) { return lower(file).ends_with(".rdc"); });
}

int new_from_capture(const std::string& folder, const DraftFolder& draft, const Handed& handed,
                     const DeviceOptions& device) {
  require_capture(handed);
  const std::string& capture = handed.files[0];
  const Json account = export_draws(capture, handed.draws, draft.scratch());
  list_draws(capture, account);
  if (account.contains("unmet")) throw InputError("{}: {}", capture, account["unmet"].get<std::string>());
  std::vector<fs::path> written;
  for (const Json& draw : account["draws"]) {
    if (draw.contains("folder")) written.push_back(to_path(draw["folder"].get<std::string>()));
  }
  const bool is_one = handed.draws.size() < 2 && handed.draws != std::vector<std::string>{"all"};
  fs::create_directories(draft.content().parent_path());
  fs::rename(draft.scratch() / "draws" / (is_one ? written.at(0) : ""), draft.content());
  Worker worker(device);
  std::string verdicts;
  bool all_hold = true;
  for (const fs::path& each : written)
    all_hold &= prove_folder(is_one ? draft.content() : draft.content() / each, worker, verdicts);
  draft.publish({capture});
  console::write(draft.with_final_name(verdicts));
  console::print(
      "\n{} needs no RenderDoc from here on. It holds your shaders and the data that {} on. To time it:\n  {}\n",
      as_path(folder), written.size() > 1 ? "these draws work" : "the draw works",
      shell_command({program_name(), "run", "--effect", as_path(folder)}, os::shell()));
  return all_hold ? 0 : 1;
}

}  // namespace gsb
