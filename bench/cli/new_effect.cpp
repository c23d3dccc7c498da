#include <spdlog/spdlog.h>

#include <algorithm>

#include "bench/cli/commands.hpp"
#include "bench/report/words/shell.hpp"
#include "impl/base/bounds.hpp"
#include "impl/base/embedded.hpp"
#include "impl/base/text.hpp"
#include "impl/own/guess.hpp"
#include "impl/own/translation.hpp"

namespace gsb {
namespace {

// By the extension where that tells, and otherwise by what only that stage has.
std::string stage_of(const std::string& file) {
  static const std::map<std::string, std::string> extensions{
      {".vert", "vertex"},  {".vs", "vertex"},     {".vsh", "vertex"},  {".geom", "geometry"}, {".gs", "geometry"},
      {".gsh", "geometry"}, {".frag", "fragment"}, {".fs", "fragment"}, {".fsh", "fragment"}};
  const std::string extension = lower(to_text(to_path(file).extension()));
  if (extensions.contains(extension)) return extensions.at(extension);
  if (extension.starts_with(".tes") || extension == ".tcs")
    throw InputError("{}: gsbench cannot run tessellation stages", file);
  const std::string code = glsl_code(glsl_lines(read_text(to_path(file), bounds::source_file_bytes), file));
  if (code.find("EmitVertex") != std::string::npos || code.find("max_vertices") != std::string::npos) return "geometry";
  return code.find("gl_Position") != std::string::npos || lower(file).find("vert") != std::string::npos ? "vertex"
                                                                                                        : "fragment";
}

// The deepest folder that holds them all, so that their includes still find each other.
fs::path common_folder(const std::vector<fs::path>& files) {
  fs::path folder = files[0].parent_path();
  for (const fs::path& file : files) {
    while (*file.lexically_relative(folder).begin() == ".." && folder.has_relative_path())
      folder = folder.parent_path();
  }
  return folder;
}

void adopt_shaders(const fs::path& folder, const std::vector<std::string>& files) {
  const auto whole_path = [](const std::string& file) { return fs::absolute(to_path(file)).lexically_normal(); };
  std::map<std::string, std::string> stages;
  for (const std::string& file : files) {
    const std::string stage = stage_of(file);
    if (!stages.try_emplace(stage, file).second) throw InputError("{}: this is the second {} shader", file, stage);
  }
  for (const char* stage : {"vertex", "geometry"}) {
    if (!stages.contains(stage))
      throw InputError("--from needs a {} shader, as a .{} file", stage, std::string(stage, 4));
  }
  compiler::Request request{{stages["vertex"], stages["geometry"]}};
  if (stages.contains("fragment")) request.files.push_back(stages["fragment"]);
  const std::shared_ptr<const compiler::Compiled> compiled = compile_for_any_device(request);
  std::vector<fs::path> read;
  for (const auto& [file, hash] : compiled->files) read.push_back(whole_path(file));
  const fs::path root = common_folder(read);
  Json manifest{{"gsbench_effect", 1}};
  for (const char* stage : {"vertex", "geometry", "fragment"}) {
    if (stages.contains(stage))
      manifest["shaders"][stage] = to_text(whole_path(stages[stage]).lexically_relative(root));
  }
  for (const compiler::Compiled::Text& stage : compiled->stages) {
    if (!stage.errors.empty()) spdlog::warn("nothing is guessed for a shader that does not compile:\n{}", stage.errors);
  }
  const Guesses guesses = guess_manifest(*compiled);
  manifest.update(guesses.manifest);
  for (const fs::path& file : read)
    write_file(folder / file.lexically_relative(root), read_file(file, bounds::source_file_bytes));
  write_file(folder / "effect.json", dump_json(manifest, 2) + "\n");
  for (const auto& [name, feed] : guesses.made) {
    const bool is_parameter =
        feed.is_string() && manifest.value("parameters", Json::object()).contains(feed.get<std::string>());
    if (feed == "?") {
      fmt::print("  {}: NOT GUESSED; replace its \"?\" in effect.json\n", name);
    } else {
      fmt::print("  {}: {}\n", name,
                 is_parameter ? "a parameter; check its default of " +
                                    dump_json(manifest["parameters"][feed.get<std::string>()]["default"])
                              : dump_json(feed));
    }
  }
}

}  // namespace

int new_command(const std::string& folder, const std::vector<std::string>& shaders) {
  const fs::path path = to_path(folder);
  std::error_code ignored;
  if (fs::exists(path, ignored) && !(fs::is_directory(path, ignored) && fs::is_empty(path, ignored))) {
    throw InputError("{}: already exists; give a new or empty folder", folder);
  }
  if (!shaders.empty()) adopt_shaders(path, shaders);
  for (const auto& [name, content] : embedded_files()) {
    if (shaders.empty() && name.starts_with("shaders/starter/")) write_file(path / to_path(name).filename(), content);
  }
  const auto command = [&](const char* verb) {
    return shell_command({program_name(), verb, "--effect", as_path(folder)}, os::shell());
  };
  fmt::print("Wrote effect.json{} in {}. Next, look at it (it reloads when you save), and time it:\n  {}\n  {}\n",
             shaders.empty() ? ", geometry.glsl and shade.glsl" : " with these guesses, and copies of the shaders,",
             as_path(folder), command("view"), command("run"));
  return 0;
}

}  // namespace gsb
