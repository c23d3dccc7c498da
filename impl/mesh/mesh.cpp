#include "impl/mesh/mesh.hpp"

#include <meshoptimizer.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <glm/glm.hpp>
#include <limits>

namespace gsb {
namespace {

// For each vertex, the number of its position among the distinct ones, in order of first appearance.
std::vector<uint32_t> position_numbers(const Mesh& mesh) {
  std::vector<glm::vec3> positions;
  positions.reserve(mesh.vertices.size());
  for (const MeshVertex& vertex : mesh.vertices) positions.push_back(vertex.position + 0.0F);  // -0 becomes 0
  std::vector<uint32_t> numbers(positions.size());
  meshopt_generateVertexRemap(numbers.data(), nullptr, positions.size(), positions.data(), positions.size(),
                              sizeof(glm::vec3));
  return numbers;
}

template <class Visit>
void for_each_used_position(const Mesh& mesh, Visit visit) {
  for (const uint32_t index : mesh.indices) visit(glm::dvec3(mesh.vertices[index].position));
  if (!mesh.indices.empty()) return;
  for (const MeshVertex& vertex : mesh.vertices) visit(glm::dvec3(vertex.position));
}

}  // namespace

void normalize_mesh(Mesh& mesh) {
  glm::dvec3 low(std::numeric_limits<double>::max());
  glm::dvec3 high = -low;
  for_each_used_position(mesh, [&](glm::dvec3 position) {
    low = glm::min(low, position);
    high = glm::max(high, position);
  });
  const glm::dvec3 centre = (low + high) / 2.0;
  double radius = 0;
  for_each_used_position(mesh,
                         [&](glm::dvec3 position) { radius = std::max(radius, glm::distance(position, centre)); });
  if (radius == 0) radius = 1;
  for (MeshVertex& vertex : mesh.vertices) vertex.position = (glm::dvec3(vertex.position) - centre) / radius;
}

void fill_missing_normals(Mesh& mesh) {
  const auto missing = [](const MeshVertex& vertex) { return vertex.normal == glm::vec3(0); };
  if (std::ranges::none_of(mesh.vertices, missing)) return;
  const std::vector<uint32_t> numbers = position_numbers(mesh);
  std::vector<glm::dvec3> sums(numbers.size(), glm::dvec3(0));
  for (size_t i = 0; i < mesh.indices.size(); i += 3) {
    const auto corner = [&](size_t k) { return glm::dvec3(mesh.vertices[mesh.indices[i + k]].position); };
    const glm::dvec3 area = glm::cross(corner(1) - corner(0), corner(2) - corner(0));
    for (size_t k = 0; k < 3; ++k) sums[numbers[mesh.indices[i + k]]] += area;
  }
  for (size_t i = 0; i < numbers.size(); ++i) {
    if (!missing(mesh.vertices[i])) continue;
    const glm::dvec3 sum = sums[numbers[i]];
    mesh.vertices[i].normal = glm::length(sum) > 0 ? glm::normalize(sum) : glm::dvec3(0, 1, 0);
  }
}

glm::vec2 planar_uv(glm::vec3 position) { return glm::vec2(position) / 2.0F + 0.5F; }

void weld(Mesh& mesh) {
  for (MeshVertex& vertex : mesh.vertices) vertex.position += 0.0F;  // vertices are compared bit by bit
  std::vector<uint32_t> remap(mesh.vertices.size());
  std::vector<MeshVertex> welded(meshopt_generateVertexRemap(remap.data(), mesh.indices.data(), mesh.indices.size(),
                                                             mesh.vertices.data(), remap.size(), sizeof(MeshVertex)));
  meshopt_remapVertexBuffer(welded.data(), mesh.vertices.data(), remap.size(), sizeof(MeshVertex), remap.data());
  for (uint32_t& index : mesh.indices) index = remap[index];
  mesh.vertices = std::move(welded);
}

Mesh places_of(const Mesh& mesh) {
  if (mesh.indices.empty()) return mesh;
  Mesh places;
  const std::vector<uint32_t> numbers = position_numbers(mesh);
  for (size_t i = 0; i < numbers.size(); ++i) {
    if (numbers[i] == places.vertices.size()) places.vertices.push_back(mesh.vertices[i]);
  }
  return places;
}

std::string serialize_mesh(const Mesh& mesh) {
  const std::array<uint64_t, 2> counts{mesh.vertices.size(), mesh.indices.size()};
  std::string bytes(reinterpret_cast<const char*>(counts.data()), sizeof counts);
  bytes.append(reinterpret_cast<const char*>(mesh.vertices.data()), counts[0] * sizeof(MeshVertex));
  bytes.append(reinterpret_cast<const char*>(mesh.indices.data()), counts[1] * sizeof(uint32_t));
  return bytes;
}

Mesh deserialize_mesh(std::string_view bytes) {
  const auto take = [&](void* into, size_t size) { bytes.remove_prefix(bytes.copy(static_cast<char*>(into), size)); };
  std::array<uint64_t, 2> counts{};
  take(counts.data(), sizeof counts);
  Mesh mesh{std::vector<MeshVertex>(counts[0]), std::vector<uint32_t>(counts[1])};
  take(mesh.vertices.data(), counts[0] * sizeof(MeshVertex));
  take(mesh.indices.data(), counts[1] * sizeof(uint32_t));
  return mesh;
}

}  // namespace gsb
