#include "impl/mesh/import.hpp"

#include <algorithm>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/mesh/merge.hpp"

namespace gsb {
namespace {

// What commonly ends up under a mesh's name.
void refuse_impostors(std::string_view bytes, const std::string& file) {
  if (trim(bytes).empty()) throw InputError("{}: the file is empty", file);
  const std::string start = lower(trim(bytes.substr(0, 100)));
  static const std::vector<std::pair<std::string_view, const char*>> impostors{
      {"version https://git-lfs", "a Git LFS pointer, not the mesh itself; run `git lfs pull`"},
      {"<!doctype html", "a web page, not a mesh; download the raw file"},
      {"<html", "a web page, not a mesh; download the raw file"},
      {"pk\x03\x04", "a zip archive; unpack it first"},
      {"\x1F\x8B", "compressed with gzip; unpack it first"},
      {"\x89png", "a PNG picture, not a mesh"}};
  for (const auto& [mark, what] : impostors) {
    if (start.starts_with(mark) && !(mark.starts_with("pk") && lower(file).ends_with(".3mf")))
      throw InputError("{}: it is {}", file, what);
  }
}

MeshFile read_by_extension(std::string_view bytes, const fs::path& path,
                           const std::function<void(uint64_t)>& before_parsing) {
  static const std::map<std::string, MeshFile (*)(std::string_view, const std::string&)> own_readers{
      {".obj", read_obj}, {".ply", read_ply}, {".stl", read_stl},
      {".off", read_off}, {".fbx", read_fbx}, {".3mf", read_3mf}};
  const std::string file = to_text(path);
  const std::string extension = lower(to_text(path.extension()));
  if (extension == ".gltf" || extension == ".glb") {
    AssimpInput input = clean_gltf(bytes, file);
    before_parsing(bytes.size() + input.side_bytes.size());
    return read_with_assimp(std::move(input), file);
  }
  before_parsing(bytes.size());
  if (own_readers.contains(extension)) return own_readers.at(extension)(bytes, file);
  if (extension == ".dae") return read_with_assimp(clean_collada(bytes, file), file);
  throw InputError("{}: not a mesh file that gsbench reads: OBJ, PLY, STL, OFF, glTF, GLB, FBX, Collada or 3MF", file);
}

}  // namespace

ImportedMesh import_mesh(const fs::path& path, const std::function<void(uint64_t)>& before_parsing) {
  const std::string file = to_text(path);
  std::string bytes = read_file(path, bounds::mesh_file_bytes);
  refuse_impostors(bytes, file);
  MeshFile contents = read_by_extension(
      bytes, path, before_parsing ? before_parsing : [](uint64_t) {});
  const std::string hash = content_hash(bytes += contents.side_bytes);
  std::string().swap(bytes);
  const std::vector<std::string> side_files = contents.side_files;
  ImportedMesh imported = merge_parts(std::move(contents), file);
  imported.hash = hash;
  imported.side_files = side_files;
  imported.notes.erase(std::unique(imported.notes.begin(), imported.notes.end()), imported.notes.end());
  return imported;
}

}  // namespace gsb
