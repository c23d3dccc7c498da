#include "impl/mesh/merge.hpp"

#include <assimp/scene.h>

#include <algorithm>
#include <functional>
#include <glm/glm.hpp>
#include <span>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/mesh/formats.hpp"

namespace gsb {
namespace {

// Stands for a missing UV until the mesh is normalised, when the planar one can be worked out.
constexpr float no_uv = std::numeric_limits<float>::max();

struct Placement {
  uint32_t mesh;
  glm::dmat4 transform;
};

std::vector<Placement> placements_of(const aiScene& scene) {
  std::vector<Placement> placements;
  std::vector<std::pair<const aiNode*, glm::dmat4>> pending{{scene.mRootNode, glm::dmat4(1)}};
  while (!pending.empty()) {
    const auto [node, parent] = pending.back();
    pending.pop_back();
    const aiMatrix4x4& m = node->mTransformation;
    const glm::dmat4 transform =
        parent * glm::dmat4(m.a1, m.b1, m.c1, 0, m.a2, m.b2, m.c2, 0, m.a3, m.b3, m.c3, 0, m.a4, m.b4, m.c4, 1);
    for (const uint32_t mesh : std::span(node->mMeshes, node->mNumMeshes)) placements.push_back({mesh, transform});
    for (uint32_t child = node->mNumChildren; child-- > 0;) pending.emplace_back(node->mChildren[child], transform);
  }
  return placements;
}

void drop_unused_vertices(Mesh& mesh) {
  std::vector<uint32_t> numbers(mesh.vertices.size());
  for (const uint32_t index : mesh.indices) numbers[index] = 1;
  uint32_t kept = 0;
  for (size_t i = 0; i < numbers.size(); ++i) {
    if (std::exchange(numbers[i], kept) == 1) mesh.vertices[kept++] = mesh.vertices[i];
  }
  mesh.vertices.resize(kept);
  for (uint32_t& index : mesh.indices) index = numbers[index];
}

Mesh convert_mesh(const aiMesh& source, MergeRules rules, uint64_t& strays) {
  Mesh mesh;
  mesh.vertices.resize(source.mNumVertices);
  const auto to_glm = [](const aiVector3D& v) { return glm::vec3(v.x, v.y, v.z); };
  for (uint32_t i = 0; i < source.mNumVertices; ++i) {
    MeshVertex& vertex = mesh.vertices[i];
    vertex.position = to_glm(source.mVertices[i]);
    vertex.uv = source.HasTextureCoords(0) ? glm::vec2(to_glm(source.mTextureCoords[0][i])) : glm::vec2(no_uv);
    if (rules.positions_only) continue;
    if (source.HasNormals()) vertex.normal = to_glm(source.mNormals[i]);
    if (source.HasVertexColors(0))
      vertex.color = {source.mColors[0][i].r, source.mColors[0][i].g, source.mColors[0][i].b};
  }
  for (const aiFace& face : std::span(source.mFaces, source.mNumFaces)) {
    if (face.mNumIndices == 3) mesh.indices.insert(mesh.indices.end(), face.mIndices, face.mIndices + 3);
    strays += face.mNumIndices == 3 ? 0 : 1;
  }
  if (mesh.indices.empty()) return mesh;
  drop_unused_vertices(mesh);
  const bool soup = mesh.indices.size() == mesh.vertices.size();
  if (rules.weld || soup) weld(mesh);
  return mesh;
}

// Positions become relative to `origin`, so that floats keep their detail in a scene that lies far away.
void append_placed(const Mesh& part, const glm::dmat4& transform, glm::dvec3 origin, const std::string& file,
                   Mesh& merged) {
  const glm::dmat3 m(transform);
  const bool mirrored = glm::determinant(m) < 0;
  const glm::dmat3 cofactors(glm::cross(m[1], m[2]), glm::cross(m[2], m[0]), glm::cross(m[0], m[1]));
  const auto first = static_cast<uint32_t>(merged.vertices.size());
  for (MeshVertex vertex : part.vertices) {
    const glm::dvec3 position = glm::dvec3(transform * glm::dvec4(vertex.position, 1)) - origin;
    const glm::dvec3 normal = cofactors * glm::dvec3(vertex.normal) * (mirrored ? -1.0 : 1.0);
    const double others =
        glm::length(normal) + glm::length(glm::dvec2(vertex.uv)) + glm::length(glm::dvec3(vertex.color));
    if (!(glm::length(position) < 1e38) || !std::isfinite(others)) {
      throw InputError("{}: a vertex has a {} that is not finite (NaN or infinity)", file,
                       std::isfinite(others) ? "position" : "normal, UV or colour");
    }
    vertex.position = position;
    vertex.normal = glm::length(normal) > 0 ? glm::normalize(normal) : normal;
    merged.vertices.push_back(vertex);
  }
  for (size_t i = 0; i < part.indices.size(); i += 3) {
    merged.indices.insert(merged.indices.end(), {first + part.indices[i], first + part.indices[i + (mirrored ? 2 : 1)],
                                                 first + part.indices[i + (mirrored ? 1 : 2)]});
  }
}

}  // namespace

std::string stray_primitives_note(uint64_t count) {
  return fmt::format("left out {} lines and points", with_commas(count));
}

void check_scene(const aiScene& scene, const std::string& file) {
  if (scene.mRootNode == nullptr || scene.mNumMeshes == 0) throw InputError("{}: has no mesh", file);
  for (const Placement& placement : placements_of(scene)) {
    if (placement.mesh >= scene.mNumMeshes) throw InputError("{}: a node names a mesh that does not exist", file);
  }
  for (const aiMesh* mesh : std::span(scene.mMeshes, scene.mNumMeshes)) {
    if (!mesh->HasPositions()) throw InputError("{}: a mesh has no positions", file);
    for (const aiFace& face : std::span(mesh->mFaces, mesh->mNumFaces)) {
      if (face.mNumIndices > bounds::polygon_corners)
        throw InputError("{}: a face is over the limit of {} corners", file, bounds::polygon_corners);
      for (const uint32_t index : std::span(face.mIndices, face.mNumIndices)) {
        if (index >= mesh->mNumVertices)
          throw InputError("{}: index {} is out of range for {} vertices", file, index, mesh->mNumVertices);
      }
    }
  }
}

Mesh merge_scene(const aiScene& scene, MergeRules rules, const std::string& file, std::vector<std::string>& notes) {
  uint64_t strays = 0;
  std::vector<Mesh> parts;
  for (const aiMesh* mesh : std::span(scene.mMeshes, scene.mNumMeshes))
    parts.push_back(convert_mesh(*mesh, rules, strays));
  std::vector<Placement> placements = placements_of(scene);
  const auto has_triangles = [&](const Placement& placement) { return !parts[placement.mesh].indices.empty(); };
  if (std::ranges::any_of(placements, has_triangles)) {
    std::erase_if(placements, std::not_fn(has_triangles));
    if (strays > 0) notes.push_back(stray_primitives_note(strays));
  }
  if (placements.empty()) throw InputError("{}: no node of its scene has a mesh", file);

  uint64_t primitives = 0;
  for (const Placement& placement : placements) {
    primitives += has_triangles(placement) ? parts[placement.mesh].triangles() : parts[placement.mesh].vertices.size();
  }
  if (primitives > bounds::input_primitives) {
    throw InputError("{}: {} triangles or points are over the limit of {}", file, with_commas(primitives),
                     with_commas(bounds::input_primitives));
  }

  Mesh merged;
  const glm::dvec3 origin(placements[0].transform[3]);
  for (const Placement& placement : placements)
    append_placed(parts[placement.mesh], placement.transform, origin, file, merged);
  normalize_mesh(merged);
  fill_missing_normals(merged);
  for (MeshVertex& vertex : merged.vertices) {
    if (vertex.uv.x == no_uv) vertex.uv = planar_uv(vertex.position);
  }
  return merged;
}

}  // namespace gsb
