#include "impl/load.hpp"

#include <algorithm>
#include <memory>

#include "impl/base/allowed.hpp"
#include "impl/base/embedded.hpp"
#include "impl/base/paths.hpp"
#include "impl/base/text.hpp"
#include "impl/effect/names.hpp"
#include "impl/own/own_effect.hpp"

namespace gsb {
namespace {

bool is_builtin_effect(const std::string& name) { return std::ranges::count(builtin_effect_names(), name) > 0; }

Effect load_builtin(const std::string& name) {
  const std::string folder = fmt::format("shaders/effects/{}/", name);
  Effect effect = assemble_effect(folder, embedded_files().at(folder + "effect.json"), {});
  effect.name = effect.origin = name;
  return effect;
}

fs::path folder_named(const std::string& origin) {
  fs::path path = to_path(origin);
  if (path.filename() != "effect.json") return path;
  return path.has_parent_path() ? path.parent_path() : ".";
}

bool has_own_shaders(const std::string& manifest, InputFiles& reader) {
  return JsonNode::parse(reader.text(manifest), manifest).find("shaders").has_value();
}

Effect load_folder(const std::string& origin, const std::string& name, const SharedFiles& reader) {
  std::vector<std::string> files;
  GlslOptions options;
  options.read = [&](const std::string& file) {
    files.push_back(file);
    return reader->text(file);
  };
  options.find = [&](const std::string& path) -> std::optional<std::string> {
    std::string file = reader->name_of(to_path(path));
    if (!reader->has(file)) file = reader->name_in_any_case(to_path(path));
    return reader->has(file) ? std::optional(file) : std::nullopt;
  };
  const std::string prefix = to_text(folder_named(origin) / "");
  const std::string manifest = options.read(prefix + "effect.json");
  const bool own = has_own_shaders(prefix + "effect.json", *reader);
  Effect effect =
      own ? load_own_effect(manifest, {prefix, reader}, load_port) : assemble_effect(prefix, manifest, options);
  effect.name = name;
  effect.origin = origin;
  effect.reader = reader;
  effect.files.insert(effect.files.begin(), files.begin(), files.end());
  if (!own) rename_hiding_parameters(effect);
  return effect;
}

}  // namespace

std::vector<std::string> effects_in(const std::string& name_or_folder) {
  const fs::path path = to_path(name_or_folder);
  std::error_code ignored;
  std::vector<std::string> folders;
  if (!is_builtin_effect(name_or_folder) && !fs::exists(path / "effect.json", ignored)) {
    for (const fs::directory_entry& entry : fs::directory_iterator(path, ignored)) {
      if (!fs::exists(entry.path() / "effect.json", ignored)) continue;
      require_allowed(entry.path(), path, "effect");
      folders.push_back(to_text(entry.path()));
    }
  }
  std::ranges::sort(folders);
  return folders.empty() ? std::vector{name_or_folder} : folders;
}

SharedEffect load_effect(const std::string& name_or_folder) {
  if (is_builtin_effect(name_or_folder)) return std::make_shared<const Effect>(load_builtin(name_or_folder));
  const fs::path folder = folder_named(name_or_folder);
  std::error_code ignored;
  if (!fs::is_directory(folder, ignored)) {
    if (folder.has_parent_path()) throw InputError("{}: no such effect folder", name_or_folder);
    throw InputError("{}", unknown_name("effect", name_or_folder, builtin_effect_names()));
  }
  // The name goes into reports, and that of a home folder is the user's.
  const std::string name = is_home_folder(folder) ? "home" : valid_utf8(to_text(fs::canonical(folder).filename()));
  return std::make_shared<const Effect>(load_folder(name_or_folder, name, InputFiles::within(folder)));
}

SharedEffect load_effect_again(const std::string& origin, const std::string& name, const SharedFiles& files) {
  return std::make_shared<const Effect>(load_folder(origin, name, files));
}

SharedEffect load_port(const std::string& name, const EffectFolder& folder) {
  const std::string manifest = folder.path_of(to_text(to_path(name) / "effect.json"));
  if (is_builtin_effect(name) && !folder.reader->has(manifest)) return load_effect(name);
  // Its manifest is looked at first, since a folder of own shaders could name itself.
  if (has_own_shaders(manifest, *folder.reader))
    throw InputError("a port is written in the effect format, not with \"shaders\"");
  return std::make_shared<const Effect>(
      load_folder(manifest, to_text(to_path(manifest).parent_path().filename()), folder.reader));
}

}  // namespace gsb
