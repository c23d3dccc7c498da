#include "bench/plan/assets.hpp"

#include <algorithm>
#include <future>

#include <spdlog/spdlog.h>

#include "impl/base/bounds.hpp"
#include "impl/base/text.hpp"
#include "impl/mesh/import.hpp"

namespace gsb {
namespace {

std::string public_name(const std::string& file) { return valid_utf8(to_text(to_path(file).filename())); }

ImportedMesh load_with_progress(const std::string& file) {
  std::future<void> ticker;  // its end waits for the thread, which ends when the promise has gone
  std::promise<void> loading;
  ticker = std::async(std::launch::async, [&file, done = loading.get_future()] {
    for (int seconds = 2; done.wait_for(std::chrono::seconds(2)) == std::future_status::timeout; seconds += 2)
      spdlog::info("still loading {}: {} s", file, seconds);
  });
  return load_mesh(to_path(file));
}

}  // namespace

AssetLibrary::AssetLibrary(const std::string& texture_file, uint64_t seed) {
  common_.seed = seed;
  if (texture_file.empty()) return;
  const std::string bytes = read_file(to_path(texture_file), bounds::texture_file_bytes);
  common_.texture = std::make_shared<const Image>(decode_image(bytes, texture_file));
  texture_description_ = {{"texture", public_name(texture_file)}, {"texture_hash", content_hash(bytes)}};
  files.push_back(texture_file);
}

AssetLibrary::LoadedMesh& AssetLibrary::mesh(const std::string& file) {
  if (meshes_.contains(file)) return meshes_[file];
  ImportedMesh imported = load_with_progress(file);

  for (const std::string& note : imported.notes) spdlog::warn("{}: {}", file, note);
  // Files of one name from different folders must stay apart in case names.
  const auto namesakes =
      std::ranges::count_if(meshes_, [&](const auto& other) { return public_name(other.first) == public_name(file); });
  LoadedMesh& loaded = meshes_[file];
  loaded.description = {{"name", public_name(file) + (namesakes > 0 ? fmt::format("#{}", namesakes + 1) : "")},
                        {"hash", imported.hash},
                        {"geometry_hash", content_hash(serialize_mesh(imported.mesh))},
                        {"vertices", imported.mesh.vertices.size()},
                        {"triangles", imported.mesh.triangles()}};
  if (!imported.notes.empty()) loaded.description["notes"] = imported.notes;
  loaded.strays = imported.strays;
  loaded.mesh = std::make_shared<const Mesh>(std::move(imported.mesh));
  files.push_back(file);
  files.insert(files.end(), imported.side_files.begin(), imported.side_files.end());
  return loaded;
}

std::pair<Assets, Json> AssetLibrary::input_for(const Effect& effect, const Values& values,
                                                const std::string& mesh_file) {
  Assets assets = common_;
  Json input{{"name", "generated"}, {"primitives", static_cast<uint64_t>(values.at(effect.parameters[0].name))}};
  if (!mesh_file.empty()) {
    LoadedMesh& loaded = mesh(mesh_file);
    const auto [count, fresh] = loaded.primitives.try_emplace(effect.input);
    if (fresh) count->second = primitives_in(*loaded.mesh, effect.input);
    if (count->second == 0) {
      throw InputError("{}: has no {}, which '{}' needs; its points can feed a point effect such as 'billboard'",
                       mesh_file, effect.input == Topology::Lines ? "lines or faces" : "triangles", effect.name);
    }
    assets.mesh = loaded.mesh;
    input.update(loaded.description);
    input["primitives"] = count->second;
    if (loaded.strays > 0 && effect.input != Topology::Lines) {
      const std::string note = fmt::format("left out {} lines and points", with_commas(loaded.strays));
      input["notes"].push_back(note);
      if (fresh) spdlog::warn("{}: {}", mesh_file, note);
    }
  } else if (const auto& draw = effect.draw) {
    input["name"] = "draw";
    input["draw"] = {{"topology", draw->assembly.name}, {"count", draw->count}, {"instances", draw->instances}};
    if (const auto& capture = effect.capture)
      input["capture"] = {{"file", capture->file}, {"id", capture->id}, {"event", capture->event}};
  } else if (effect.input != Topology::Triangles) {
    input["seed"] = assets.seed;
  }
  input.update(texture_description_);
  return {assets, input};
}

}  // namespace gsb
