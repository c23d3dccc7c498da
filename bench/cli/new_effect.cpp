#include <fmt/ranges.h>
#include <spdlog/spdlog.h>

#include <algorithm>

#include "bench/cli/commands.hpp"
#include "bench/report/words/shell.hpp"
#include "bench/run/worker.hpp"
#include "impl/adopt/guess.hpp"
#include "impl/adopt/hlsl_stages.hpp"
#include "impl/base/channel.hpp"
#include "impl/base/console.hpp"
#include "impl/base/embedded.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/hlsl/glslang_hlsl.hpp"
#include "impl/load.hpp"

namespace gsb {
namespace {

// A line for each entry, which is how a manifest is edited.
void write_manifest(const fs::path& folder, const Json& manifest) {
  std::vector<std::string> keys;
  for (const auto& [key, value] : manifest.items()) {
    std::vector<std::string> entries;
    for (const auto& entry : value.items())
      entries.push_back(fmt::format("    {}: {}", dump_json(entry.key()), dump_json(entry.value())));
    keys.push_back(
        fmt::format("  \"{}\": {}", key,
                    value.is_object() ? fmt::format("{{\n{}\n  }}", fmt::join(entries, ",\n")) : dump_json(value)));
  }
  write_file(folder / "effect.json", fmt::format("{{\n{}\n}}\n", fmt::join(keys, ",\n")));
}

void print_guesses(const Json& manifest) {
  const Json parameters = manifest.value("parameters", Json::object());
  for (const char* section : {"inputs", "uniforms", "buffers"}) {
    const Json feeds = manifest.value(section, Json::object());
    for (const auto& [name, feed] : feeds.items()) {
      if (feed == "?") {
        console::print("  {}: NOT GUESSED; replace its \"?\" in effect.json\n", name);
      } else if (feed.is_string() && parameters.value(feed.get<std::string>(), Json()).is_object()) {
        console::print("  {}: a parameter; check its default of {}\n", name,
                       dump_json(parameters[feed.get<std::string>()]["default"]));
      } else {
        console::print("  {}: {}\n", name, dump_json(feed));
      }
    }
  }
  for (const auto& [name, parameter] : parameters.items()) {
    if (!parameter.is_object()) console::print("  {}: {}\n", name, dump_json(parameter));
  }
  for (const char* key : {"target", "layers", "viewports", "scene", "state"}) {
    if (manifest.contains(key)) console::print("  {}: {}\n", key, dump_json(manifest[key]));
  }
}

// An effect that cannot be drawn is still handed over, for the user to mend. Returns what there is to say.
std::string look_at(const fs::path& folder, Guesses& guesses, std::string& picture, const DeviceOptions& device) {
  try {
    const SharedEffect effect = load_effect(to_text(folder));
    const Looked looked = Worker(device).look(*effect, guesses.knobs, picture);
    for (size_t i = 0; i < guesses.knobs.size(); ++i) choose(guesses.manifest, guesses.knobs[i], looked.choices.at(i));
    const std::string woken = choose(guesses.manifest, looked.woken);
    for (const auto& [key, value] : looked.state.items()) {
      if (!guesses.manifest["state"].contains(key)) guesses.manifest["state"][key] = value;
    }
    std::string text = looked.description.empty() ? "" : "It draws " + looked.description + ".";
    if (!picture.empty()) text += " See " + to_text(folder / "picture.png");
    if (picture.empty() && looked.doubt.empty()) text += " Its fragments take too long to wait for a picture.";
    text += woken;
    if (!looked.caveat.empty()) text += "\n" + looked.caveat;
    if (!looked.doubt.empty()) text += (text.empty() ? "WARNING: " : "\nWARNING: ") + looked.doubt;
    return text;
  } catch (const Error& error) {
    return fmt::format("WARNING: it could not be drawn, so these guesses are untried:\n{}", error.what());
  }
}

std::vector<std::string> files_named_in(const Handed& handed) {
  std::vector<std::string> files;
  for (const auto* list : {&handed.files, &handed.prefixes}) {
    for (const std::string& each : *list) files.push_back(for_stage(each).second);
  }
  return files;
}

void adopt_shaders(const DraftFolder& draft, const Handed& handed, const DeviceOptions& device) {
  const Adopted adopted = adopt_stages(handed);
  Guesses guesses = guess_manifest(*adopted.survey, adopted.supplied);
  Json manifest{{"gsbench_effect", 1}, {"shaders", adopted.shaders}};
  for (const char* key : {"inputs", "uniforms", "buffers", "parameters"}) {
    if (guesses.manifest.contains(key)) manifest[key] = nullptr;  // in this order
  }
  manifest.update(guesses.manifest);
  if (!adopted.state.empty()) manifest["state"] = adopted.state;
  guesses.manifest = manifest;
  const fs::path folder = draft.content();
  std::vector<std::string> inputs = files_named_in(handed);
  for (const auto& [file, hash] : adopted.survey->files) inputs.push_back(file);
  for (const auto& [name, content] : adopted.contents) write_file(folder / to_path(name), content);
  write_manifest(folder, manifest);
  for (const compiler::Compiled::Text& stage : adopted.survey->stages) {
    if (!stage.errors.empty()) spdlog::warn("nothing is guessed for a shader that does not compile:\n{}", stage.errors);
  }
  std::string picture;
  const std::string seen = draft.with_final_name(look_at(folder, guesses, picture, device));
  write_manifest(folder, guesses.manifest);
  if (!picture.empty()) write_file(folder / "picture.png", picture);
  draft.publish(inputs);
  for (const std::string& finding : adopted.findings) console::print("  {}\n", finding);
  print_guesses(guesses.manifest);
  if (const std::set<std::string>& macros = adopted.survey->undefined_macros; !macros.empty())
    console::print(
        "The code tests macros that nothing defines: {}. If your engine does, run `new` again with -D NAME.\n",
        fmt::join(macros, ", "));
  console::print("{}\n", seen);
}

int write_hlsl(const fs::path& folder, const DraftFolder& draft, const Handed& handed) {
  if (!hlsl_shaders(handed)) throw InputError("--write-hlsl is for HLSL and for Unity's .shader");
  const auto stages = whole_hlsl(handed_shaders(handed));
  for (const auto& [name, text] : stages) write_file(draft.content() / name, text);
  draft.publish(files_named_in(handed));
  for (const auto& [name, text] : stages) {
    const fs::path file = folder / name;
    const std::string profile = fmt::format("{}s_6_0", name[0] == 'f' ? 'p' : name[0]);
    console::print("{}\n",
                   shell_command({"dxc", "-spirv", "-HV", "2018", "-T", profile, "-E", compiler::hlsl::entry_name,
                                  to_text(file), "-Fo", to_text(fs::path(file).replace_extension(".spv"))},
                                 os::shell()));
  }
  spdlog::info("run those, and give `new` the .spv files after your own");
  return 0;
}

void write_starter(const DraftFolder& draft) {
  for (const auto& [name, content] : embedded_files()) {
    if (name.starts_with("shaders/starter/")) write_file(draft.content() / to_path(name).filename(), content);
  }
  draft.publish({});
}

int make_effect(const std::string& folder, const DraftFolder& draft, const Handed& handed,
                const DeviceOptions& device) {
  if (is_capture(handed)) return new_from_capture(folder, draft, handed, device);
  if (!handed.draws.empty()) throw InputError("--draw is for a capture: FILE.rdc");
  if (handed.writes_hlsl) return write_hlsl(to_path(folder), draft, handed);
  const bool adopts = !handed.files.empty();
  if (adopts) {
    adopt_shaders(draft, handed, device);
  } else {
    write_starter(draft);
  }
  const auto command = [&](const char* verb) {
    return shell_command({program_name(), verb, "--effect", as_path(folder)}, os::shell());
  };
  console::print("Wrote effect.json{} in {}. Next, look at it (it reloads when you save), and time it:\n  {}\n  {}\n",
                 adopts ? " with these guesses, and copies of the shaders," : ", geometry.glsl and shade.glsl",
                 as_path(folder), command("view"), command("run"));
  return 0;
}

}  // namespace

int new_command(const std::string& folder, const Handed& handed, const DeviceOptions& device, bool force) {
  if (folder.empty()) throw InputError("the folder's name is empty");
  os::catch_interrupts();
  const DraftFolder draft(folder, force);
  try {
    return make_effect(folder, draft, handed, device);
  } catch (const InputError& error) {
    throw InputError("{}", draft.with_final_name(error.what()));
  } catch (const Interrupted&) {
    spdlog::warn("interrupted; nothing was written");
    throw;
  }
}

}  // namespace gsb
