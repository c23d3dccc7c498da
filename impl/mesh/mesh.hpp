// Input geometry in memory.
#pragma once

#include <cstdint>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <span>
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

/// Vertices and indices that something else owns.
struct MeshView {
  std::span<const MeshVertex> vertices;
  std::span<const uint32_t> indices;
};

struct Mesh {
  std::vector<MeshVertex> vertices;
  std::vector<uint32_t> indices;  // three a triangle; none in a point cloud
  /// For each triangle, a bit for each edge that only cuts a polygon; bit k is the edge from corner k. Empty if none
  /// does.
  std::vector<uint8_t> diagonals{};
  /// The file's own lines, two vertices each.
  std::vector<MeshVertex> segments{};
  [[nodiscard]] size_t triangles() const { return indices.size() / 3; }
  operator MeshView() const { return {vertices, indices}; }
};

/// Centres the vertices' bounding box and scales to radius 1. The segments move along.
void normalize_mesh(Mesh& mesh);

/// Gives each vertex that has no normal the area-weighted mean of the faces at its position.
void fill_missing_normals(Mesh& mesh);

glm::vec2 planar_uv(glm::vec3 position);

/// Merges vertices that are equal in every attribute and drops unused ones. Triangle order is kept.
void weld(Mesh& mesh);

/// The places for a point effect: a cloud's points, or each distinct position of a mesh.
Mesh places_of(const Mesh& mesh);

/// For each vertex, the number of its position among the distinct ones, in order of first appearance.
std::vector<uint32_t> position_numbers(MeshView mesh);

/// The segments for an effect on lines, as pairs of vertices: the file's own, or else each edge of its faces once.
Mesh segments_of(const Mesh& mesh);

/// `indices` once for each of `copies` runs of `vertices` vertices.
std::vector<uint32_t> repeat_indices(std::span<const uint32_t> indices, size_t vertices, uint64_t copies);

/// The vertices and triangles `copies` times over, all in one place, as when a draw is repeated.
Mesh repeat_mesh(MeshView mesh, uint64_t copies);

/// The post-transform cache by which vertex reuse is reported: first in, first out.
constexpr unsigned reuse_cache_vertices = 32;

/// How many vertices are shaded for each triangle with that cache: 3 with no reuse, and about 0.5 at best.
double vertices_per_triangle(std::span<const uint32_t> indices, size_t vertices);

std::string serialize_mesh(const Mesh& mesh);
Mesh deserialize_mesh(std::string_view bytes);

}  // namespace gsb
