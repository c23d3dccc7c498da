// Input geometry in memory.
#pragma once

#include <cstdint>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace gsb {

struct MeshVertex {
  glm::vec3 position{0};
  glm::vec3 normal{0};  // zero until it is known
  glm::vec2 uv{0};
  glm::vec3 color{1};
};

struct Mesh {
  std::vector<MeshVertex> vertices;
  std::vector<uint32_t> indices;  // three a triangle; none in a point cloud
  [[nodiscard]] size_t triangles() const { return indices.size() / 3; }
};

/// Centres the bounding box of the triangles (of the points, if there are none) and scales to radius 1.
void normalize_mesh(Mesh& mesh);

/// Gives each vertex that has no normal the area-weighted mean of the faces at its position.
void fill_missing_normals(Mesh& mesh);

glm::vec2 planar_uv(glm::vec3 position);

/// Merges vertices that are equal in every attribute and drops unused ones. Triangle order is kept.
void weld(Mesh& mesh);

/// The places for a point effect: a cloud's points, or each distinct position of a mesh.
Mesh places_of(const Mesh& mesh);

std::string serialize_mesh(const Mesh& mesh);
Mesh deserialize_mesh(std::string_view bytes);

}  // namespace gsb
