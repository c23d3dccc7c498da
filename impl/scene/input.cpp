#include "impl/scene/input.hpp"

#include <algorithm>
#include <bit>
#include <cstddef>

#include "impl/gl/reflection.hpp"
#include "impl/mesh/adjacency.hpp"
#include "impl/scene/vertex_feeder.hpp"

namespace gsb {
namespace {

// In floats.
size_t attribute_start(const std::string& name) {
  if (name == "position") return offsetof(MeshVertex, position) / sizeof(float);
  if (name == "normal") return offsetof(MeshVertex, normal) / sizeof(float);
  return (name == "uv" ? offsetof(MeshVertex, uv) : offsetof(MeshVertex, color)) / sizeof(float);
}

// What is not simply some floats of the mesh's vertex.
void fill_fed_fields(std::span<const MeshVertex> vertices, const Effect& effect, uint64_t seed,
                     std::vector<uint32_t>& words) {
  const size_t stride = Layout{effect.attributes}.floats();
  size_t offset = 0;
  for (const Field& field : effect.attributes) {
    const auto feed = effect.inputs.find(field.variable);
    if (feed != effect.inputs.end()) {
      VertexFeeder feeder(feed->second, effect.staging, vertices, seed * 1000 + 1 + offset);
      const size_t first = feed->second.kind == Feed::Random ? 0 : size_t{field.column} * field.components;
      for (size_t i = 0; i < vertices.size(); ++i) {
        const std::vector<double>& numbers = feeder.at(i, first + field.components);
        for (size_t k = 0; k < field.components; ++k)
          words[i * stride + offset + k] = gl::word_of(numbers[first + k], field.scalar);
      }
    }
    offset += field.components;
  }
}

gl::Buffer upload_vertices(std::span<const MeshVertex> vertices, const Effect& effect, uint64_t seed) {
  std::vector<size_t> sources;
  for (const Field& field : effect.attributes) {
    for (size_t i = 0; i < field.components; ++i)
      sources.push_back(field.variable.empty() ? attribute_start(field.name) + i : 0);
  }
  const size_t stride = Layout{effect.attributes}.floats();
  std::vector<uint32_t> words(vertices.size() * stride);
  uint32_t* out = words.data();
  for (const MeshVertex& vertex : vertices) {
    const auto* in = reinterpret_cast<const float*>(&vertex);
    for (size_t i = 0; i < sources.size(); ++i) out[i] = std::bit_cast<uint32_t>(in[sources[i]]);
    out += stride;
  }
  fill_fed_fields(vertices, effect, seed, words);
  return gl::Buffer(words);
}

// No copy of a repeated mesh is another's neighbour.
gl::Buffer upload_neighbours(MeshView mesh, Topology topology, uint64_t repeats) {
  const MeshView copy{mesh.vertices.first(mesh.vertices.size() / repeats),
                      mesh.indices.first(mesh.indices.size() / repeats)};
  return gl::Buffer(
      repeat_indices(adjacency_indices(copy, topology == Topology::Lines), copy.vertices.size(), repeats));
}

void split_triangles(MeshView mesh, const Effect& effect, uint64_t block_bytes, uint64_t seed, Input& input) {
  constexpr uint32_t absent = ~0U;
  std::vector<uint32_t> renumbered(mesh.vertices.size(), absent);
  for (size_t first = 0; first < mesh.indices.size();) {
    std::vector<MeshVertex> vertices;
    std::vector<uint32_t> indices;
    size_t end = first;
    while (end < mesh.indices.size() && (end % 3 != 0 || std::max((vertices.size() + 3) * input.layout.stride(),
                                                                  (indices.size() + 3) * 4) <= block_bytes)) {
      const uint32_t index = mesh.indices[end++];
      if (renumbered[index] == absent) {
        renumbered[index] = static_cast<uint32_t>(vertices.size());
        vertices.push_back(mesh.vertices[index]);
      }
      indices.push_back(renumbered[index]);
    }
    input.parts.push_back({static_cast<uint32_t>(first / 3), static_cast<uint32_t>(indices.size() / 3),
                           upload_vertices(vertices, effect, seed), gl::Buffer(indices), indices});
    for (; first < end; ++first) renumbered[mesh.indices[first]] = absent;
  }
}

}  // namespace

Input upload_input(MeshView mesh, const Effect& effect, uint64_t block_bytes, uint64_t seed, uint64_t repeats) {
  Input input{Layout{effect.attributes}, {}};
  if (is_one_part(effect)) block_bytes = uint64_t{1} << 48;
  if (effect.input != Topology::Triangles) {
    const size_t width = vertices_in(effect.input);
    const size_t capacity = block_bytes / (width * input.layout.stride()) * width;
    for (size_t first = 0; first < mesh.vertices.size(); first += capacity) {
      const auto vertices = mesh.vertices.subspan(first, std::min(capacity, mesh.vertices.size() - first));
      input.parts.push_back({static_cast<uint32_t>(first / width),
                             static_cast<uint32_t>(vertices.size() / width),
                             upload_vertices(vertices, effect, seed),
                             {}});
    }
  } else if (std::max(mesh.vertices.size() * input.layout.stride(), mesh.indices.size() * 4) <= block_bytes) {
    // In one piece, the mesh keeps its own vertex order, which decides how well fetches are cached.
    input.parts.push_back({0,
                           static_cast<uint32_t>(mesh.indices.size() / 3),
                           upload_vertices(mesh.vertices, effect, seed),
                           gl::Buffer(mesh.indices.size_bytes(), mesh.indices.data()),
                           {mesh.indices.begin(), mesh.indices.end()}});
  } else {
    split_triangles(mesh, effect, block_bytes, seed, input);
  }
  if (effect.adjacency) input.parts.at(0).indices = upload_neighbours(mesh, effect.input, repeats);
  for (InputPart& part : input.parts)
    part.vertex_count = static_cast<uint32_t>(part.vertices.bytes() / input.layout.stride());
  return input;
}

}  // namespace gsb
