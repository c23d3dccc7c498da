#include "impl/load.hpp"

#include <algorithm>
#include <memory>

#include "impl/base/bounds.hpp"
#include "impl/base/embedded.hpp"
#include "impl/base/files.hpp"
#include "impl/base/text.hpp"
#include "impl/effect/names.hpp"
#include "impl/own/own_effect.hpp"

namespace gsb {
namespace {

Effect load_folder(const fs::path& folder) {
  std::vector<std::string> files;
  GlslOptions options;
  options.read = [&](const std::string& file) {
    files.push_back(file);
    return read_text(to_path(file), bounds::source_file_bytes);
  };
  const std::string prefix = to_text(folder / "");
  const std::string manifest = options.read(prefix + "effect.json");
  const bool own = JsonNode::parse(manifest, prefix + "effect.json").find("shaders").has_value();
  Effect effect = own ? load_own_effect(manifest, prefix, load_effect) : assemble_effect(prefix, manifest, options);
  effect.name = valid_utf8(to_text(fs::canonical(folder).filename()));
  effect.files.insert(effect.files.begin(), files.begin(), files.end());
  if (!own) rename_hiding_parameters(effect);
  return effect;
}

}  // namespace

std::vector<std::string> effects_in(const std::string& name_or_folder) {
  const fs::path path = to_path(name_or_folder);
  std::error_code ignored;
  std::vector<std::string> folders;
  if (std::ranges::count(builtin_effect_names(), name_or_folder) == 0 && !fs::exists(path / "effect.json", ignored)) {
    for (const fs::directory_entry& entry : fs::directory_iterator(path, ignored)) {
      if (fs::exists(entry.path() / "effect.json", ignored)) folders.push_back(to_text(entry.path()));
    }
  }
  std::ranges::sort(folders);
  return folders.empty() ? std::vector{name_or_folder} : folders;
}

SharedEffect load_effect(const std::string& name_or_folder) {
  const std::vector<std::string> builtins = builtin_effect_names();
  fs::path path = to_path(name_or_folder);
  if (path.filename() == "effect.json") path = path.has_parent_path() ? path.parent_path() : ".";
  std::error_code ignored;
  Effect effect;
  if (std::ranges::count(builtins, name_or_folder) > 0) {
    const std::string folder = fmt::format("shaders/effects/{}/", name_or_folder);
    effect = assemble_effect(folder, embedded_files().at(folder + "effect.json"), {});
    effect.name = name_or_folder;
  } else if (fs::is_directory(path, ignored)) {
    effect = load_folder(path);
  } else if (path.has_parent_path()) {
    throw InputError("{}: no such effect folder", name_or_folder);
  } else {
    throw InputError("{}", unknown_name("effect", name_or_folder, builtins));
  }
  effect.origin = name_or_folder;
  return std::make_shared<const Effect>(std::move(effect));
}

}  // namespace gsb
