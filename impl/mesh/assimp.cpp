// glTF and Collada, through Assimp, with none of its post-processing.
#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/scene.h>

#include <assimp/DefaultLogger.hpp>
#include <assimp/Importer.hpp>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/mesh/formats.hpp"

namespace gsb {
namespace {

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

std::vector<Placement> placements_of(const aiScene& scene, const std::string& file) {
  std::vector<Placement> placements;
  std::vector<std::pair<const aiNode*, glm::dmat4>> pending{{scene.mRootNode, glm::dmat4(1)}};
  while (!pending.empty()) {
    const auto [node, parent] = pending.back();
    pending.pop_back();
    const aiMatrix4x4& m = node->mTransformation;
    const glm::dmat4 transform =
        parent * glm::dmat4(m.a1, m.b1, m.c1, 0, m.a2, m.b2, m.c2, 0, m.a3, m.b3, m.c3, 0, m.a4, m.b4, m.c4, 1);
    for (const uint32_t mesh : std::span(node->mMeshes, node->mNumMeshes)) {
      if (mesh >= scene.mNumMeshes) throw InputError("{}: a node names a mesh that does not exist", file);
      placements.push_back({mesh, transform});
    }
    for (uint32_t child = node->mNumChildren; child-- > 0;) pending.emplace_back(node->mChildren[child], transform);
  }
  return placements;
}

MeshPart part_of(const aiMesh& source) {
  MeshPart part;
  part.vertices.resize(source.mNumVertices);
  const auto to_glm = [](const aiVector3D& v) { return glm::vec3(v.x, v.y, v.z); };
  for (uint32_t i = 0; i < source.mNumVertices; ++i) {
    MeshVertex& vertex = part.vertices[i];
    vertex.position = to_glm(source.mVertices[i]);
    vertex.uv = source.HasTextureCoords(0) ? glm::vec2(to_glm(source.mTextureCoords[0][i])) : glm::vec2(no_uv);
    if (source.HasNormals()) vertex.normal = to_glm(source.mNormals[i]);
    if (source.HasVertexColors(0))
      vertex.color = {source.mColors[0][i].r, source.mColors[0][i].g, source.mColors[0][i].b};
  }
  for (const aiFace& face : std::span(source.mFaces, source.mNumFaces))
    part.add_face({face.mIndices, face.mNumIndices});
  return part;
}

}  // namespace

MeshFile read_with_assimp(AssimpInput input, const std::string& file) {
  DroppedFaceWatch dropped_faces;  // NOLINT(misc-const-correctness): Assimp writes to it
  Assimp::Importer importer;
  importer.SetIOHandler(new FilesInMemory(input.files));
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  const aiScene* scene = importer.ReadFile(input.main, 0);
  if (dropped_faces.seen) throw InputError("{}: a face has an index that is out of range", file);
  if (scene == nullptr) throw InputError("{}: Assimp cannot read it: {}", file, valid_utf8(importer.GetErrorString()));
  if (scene->mRootNode == nullptr || scene->mNumMeshes == 0) throw InputError("{}: has no mesh", file);
  MeshFile contents{{},
                    placements_of(*scene, file),
                    std::move(input.notes),
                    std::move(input.side_bytes),
                    std::move(input.side_files)};
  for (const aiMesh* mesh : std::span(scene->mMeshes, scene->mNumMeshes)) {
    if (!mesh->HasPositions()) throw InputError("{}: a mesh has no positions", file);
    contents.parts.push_back(part_of(*mesh));
    contents.parts.back().weld = input.main.ends_with(".dae");  // Assimp gives each of its faces vertices of its own
  }
  return contents;
}

}  // namespace gsb
