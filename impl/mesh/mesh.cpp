#include "impl/mesh/mesh.hpp"

#include <meshoptimizer.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/glm.hpp>
#include <limits>

namespace gsb {

std::vector<uint32_t> position_numbers(MeshView mesh) {
  std::vector<glm::vec3> positions;
  positions.reserve(mesh.vertices.size());
  for (const MeshVertex& vertex : mesh.vertices) positions.push_back(vertex.position + 0.0F);  // -0 becomes 0
  std::vector<uint32_t> numbers(positions.size());
  meshopt_generateVertexRemap(numbers.data(), nullptr, positions.size(), positions.data(), positions.size(),
                              sizeof(glm::vec3));
  return numbers;
}

void normalize_mesh(Mesh& mesh) {
  glm::dvec3 low(std::numeric_limits<double>::max());
  glm::dvec3 high = -low;
  for (const MeshVertex& vertex : mesh.vertices) {
    low = glm::min(low, glm::dvec3(vertex.position));
    high = glm::max(high, glm::dvec3(vertex.position));
  }
  const glm::dvec3 centre = (low + high) / 2.0;
  double radius = 0;
  for (const MeshVertex& vertex : mesh.vertices) {
    const glm::dvec3 offset = glm::dvec3(vertex.position) - centre;
    radius = std::max(radius, glm::dot(offset, offset));
  }
  radius = radius > 0 ? std::sqrt(radius) : 1;
  for (auto* vertices : {&mesh.vertices, &mesh.segments}) {
    for (MeshVertex& vertex : *vertices) vertex.position = (glm::dvec3(vertex.position) - centre) / radius;
  }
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

Mesh segments_of(const Mesh& mesh) {
  if (!mesh.segments.empty()) return {mesh.segments, {}};
  const std::vector<uint32_t> numbers = position_numbers(mesh);
  std::vector<std::pair<uint64_t, uint32_t>> edges;  // its two positions, and the corner that it starts from
  const auto next = [](size_t corner) { return corner - corner % 3 + (corner + 1) % 3; };
  for (uint32_t corner = 0; corner < mesh.indices.size(); ++corner) {
    const uint32_t from = numbers[mesh.indices[corner]];
    const uint32_t to = numbers[mesh.indices[next(corner)]];
    const bool diagonal = !mesh.diagonals.empty() && (mesh.diagonals[corner / 3] >> corner % 3 & 1) != 0;
    if (!diagonal && from != to) edges.emplace_back(uint64_t{std::min(from, to)} << 32 | std::max(from, to), corner);
  }
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end(), [](const auto& a, const auto& b) { return a.first == b.first; }),
              edges.end());
  std::ranges::sort(edges, {}, [](const auto& edge) { return edge.second; });
  Mesh lines;
  lines.vertices.reserve(2 * edges.size());
  for (const auto& [positions, corner] : edges)
    lines.vertices.insert(lines.vertices.end(),
                          {mesh.vertices[mesh.indices[corner]], mesh.vertices[mesh.indices[next(corner)]]});
  return lines;
}

std::vector<uint32_t> repeat_indices(std::span<const uint32_t> indices, size_t vertices, uint64_t copies) {
  std::vector<uint32_t> repeated(indices.size() * copies);
  auto out = repeated.begin();
  for (uint64_t copy = 0; copy < copies; ++copy) {
    const auto first = static_cast<uint32_t>(copy * vertices);
    out = std::ranges::transform(indices, out, [first](uint32_t index) { return first + index; }).out;
  }
  return repeated;
}

Mesh repeat_mesh(MeshView mesh, uint64_t copies) {
  Mesh repeated{{}, repeat_indices(mesh.indices, mesh.vertices.size(), copies)};
  repeated.vertices.reserve(mesh.vertices.size() * copies);
  for (uint64_t copy = 0; copy < copies; ++copy)
    repeated.vertices.insert(repeated.vertices.end(), mesh.vertices.begin(), mesh.vertices.end());
  return repeated;
}

double vertices_per_triangle(std::span<const uint32_t> indices, size_t vertices) {
  return meshopt_analyzeVertexCache(indices.data(), indices.size(), vertices, reuse_cache_vertices, 0, 0).acmr;
}

// The last two parts are left out when both are empty, so that a mesh of triangles keeps the hash it has always had.
std::string serialize_mesh(const Mesh& mesh) {
  std::string bytes;
  bytes.reserve(32 + (mesh.vertices.size() + mesh.segments.size()) * sizeof(MeshVertex) + mesh.indices.size() * 4 +
                mesh.diagonals.size());
  const auto put = [&](const auto& items) {
    bytes.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(items[0]));
  };
  const auto put_two = [&](const auto& first, const auto& second) {
    put(std::array<uint64_t, 2>{first.size(), second.size()});
    put(first);
    put(second);
  };
  put_two(mesh.vertices, mesh.indices);
  if (!mesh.segments.empty() || !mesh.diagonals.empty()) put_two(mesh.segments, mesh.diagonals);
  return bytes;
}

Mesh deserialize_mesh(std::string_view bytes) {
  const auto take = [&](auto& items) {
    bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(items.data()), items.size() * sizeof(items[0])));
  };
  const auto take_two = [&](auto& first, auto& second) {
    std::array<uint64_t, 2> counts{};
    take(counts);
    first.resize(counts[0]);
    second.resize(counts[1]);
    take(first);
    take(second);
  };
  Mesh mesh;
  take_two(mesh.vertices, mesh.indices);
  take_two(mesh.segments, mesh.diagonals);
  return mesh;
}

}  // namespace gsb
