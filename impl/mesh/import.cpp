#include "impl/mesh/import.hpp"

#include <assimp/MemoryIOWrapper.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <algorithm>
#include <assimp/DefaultLogger.hpp>
#include <assimp/Importer.hpp>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/mesh/formats.hpp"
#include "impl/mesh/merge.hpp"

namespace gsb {
namespace {

struct MeshFormat {
  const char* extension;
  CleanMesh (*clean)(std::string_view, const std::string&);
  MergeRules rules;
};

const MeshFormat& format_of(const fs::path& path) {
  static const std::vector<MeshFormat> formats{
      {".obj", clean_obj, {.weld = true}},
      {".ply", clean_ply, {}},
      {".stl", clean_stl, {.weld = true, .positions_only = true}},
      {".gltf", clean_gltf, {}},
      {".glb", clean_gltf, {}},
      {".fbx", clean_fbx, {.weld = true}},
  };
  const auto found = std::ranges::find(formats, lower(to_text(path.extension())), &MeshFormat::extension);
  if (found == formats.end())
    throw InputError("{}: not a mesh file that gsbench reads: OBJ, PLY, STL, glTF, GLB or FBX", to_text(path));
  return *found;
}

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
    if (start.starts_with(mark)) throw InputError("{}: it is {}", file, what);
  }
}

// Assimp sees the cleaned files and nothing else.
class FilesInMemory final : public Assimp::IOSystem {
 public:
  explicit FilesInMemory(const std::map<std::string, std::string>& files) : files_(files) {}
  bool Exists(const char* name) const override { return files_.contains(bare(name)); }
  [[nodiscard]] char getOsSeparator() const override { return '/'; }
  Assimp::IOStream* Open(const char* name, const char* /*mode*/) override {
    if (!Exists(name)) return nullptr;
    const std::string& bytes = files_.at(bare(name));
    return new Assimp::MemoryIOStream(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size());
  }
  void Close(Assimp::IOStream* stream) override { delete stream; }

 private:
  static std::string bare(const std::string& name) { return name.substr(name.rfind('/') + 1); }
  const std::map<std::string, std::string>& files_;
};

// Assimp drops glTF faces with bad indices, and says so only in its log.
class DroppedFaceWatch final : public Assimp::LogStream {
 public:
  DroppedFaceWatch() {
    Assimp::DefaultLogger::create("", Assimp::Logger::NORMAL, 0)->attachStream(this, Assimp::Logger::Warn);
  }
  DroppedFaceWatch(const DroppedFaceWatch&) = delete;
  DroppedFaceWatch& operator=(const DroppedFaceWatch&) = delete;
  ~DroppedFaceWatch() override {
    Assimp::DefaultLogger::get()->detachStream(this, Assimp::Logger::Warn);
    Assimp::DefaultLogger::kill();
  }
  void write(const char* message) override {
    seen |= std::string_view(message).find("out-of-range") != std::string_view::npos;
  }
  bool seen = false;
};

}  // namespace

CleanMesh clean_fbx(std::string_view bytes, const std::string& file) {
  return {"mesh.fbx", bytes.starts_with("Kaydara FBX Binary") ? std::string(bytes) : decode_text(bytes, file), {}, {}};
}

ImportedMesh import_mesh(const fs::path& path, const std::function<void(uint64_t)>& before_assimp) {
  const std::string file = to_text(path);
  std::string bytes = read_file(path, bounds::mesh_file_bytes);
  refuse_impostors(bytes, file);
  const MeshFormat& format = format_of(path);
  CleanMesh clean = format.clean(bytes, file);
  for (const auto& [name, side_file] : clean.side_files) bytes += side_file;
  ImportedMesh imported{{}, content_hash(bytes), clean.notes};
  if (before_assimp) before_assimp(bytes.size());
  std::string().swap(bytes);

  clean.side_files[clean.name] = std::move(clean.bytes);
  DroppedFaceWatch dropped_faces;  // NOLINT(misc-const-correctness): Assimp writes to it
  Assimp::Importer importer;
  importer.SetIOHandler(new FilesInMemory(clean.side_files));
  const aiScene* scene = importer.ReadFile(clean.name, 0);
  if (dropped_faces.seen) throw InputError("{}: a face has an index that is out of range", file);
  if (scene != nullptr) {
    check_scene(*scene, file);
    const bool has_polygons = std::any_of(scene->mMeshes, scene->mMeshes + scene->mNumMeshes, [](const aiMesh* mesh) {
      return (mesh->mPrimitiveTypes & aiPrimitiveType_POLYGON) != 0;
    });
    if (has_polygons) scene = importer.ApplyPostProcessing(aiProcess_Triangulate);
  }
  if (scene == nullptr)
    throw InputError("{}: damaged, truncated or of another format: {}", file, valid_utf8(importer.GetErrorString()));
  imported.mesh = merge_scene(*scene, format.rules, file, imported.notes);
  imported.notes.erase(std::unique(imported.notes.begin(), imported.notes.end()), imported.notes.end());
  return imported;
}

}  // namespace gsb
