#include "impl/scene/input.hpp"

#include <algorithm>
#include <cstddef>

namespace gsb {
namespace {

// In floats.
size_t attribute_start(const std::string& name) {
  if (name == "position") return offsetof(MeshVertex, position) / sizeof(float);
  if (name == "normal") return offsetof(MeshVertex, normal) / sizeof(float);
  return (name == "uv" ? offsetof(MeshVertex, uv) : offsetof(MeshVertex, color)) / sizeof(float);
}

gl::Buffer upload_vertices(std::span<const MeshVertex> vertices, const Layout& layout) {
  std::vector<size_t> sources;
  for (const Field& field : layout.fields) {
    for (size_t i = 0; i < field.components; ++i) sources.push_back(attribute_start(field.name) + i);
  }
  const size_t stride = layout.floats();
  std::vector<float> floats(vertices.size() * stride);
  float* out = floats.data();
  for (const MeshVertex& vertex : vertices) {
    const auto* in = reinterpret_cast<const float*>(&vertex);
    for (size_t i = 0; i < sources.size(); ++i) out[i] = in[sources[i]];
    out += stride;
  }
  return gl::Buffer(floats);
}

void split_triangles(MeshView mesh, uint64_t block_bytes, Input& input) {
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
                           upload_vertices(vertices, input.layout), gl::Buffer(indices), indices});
    for (; first < end; ++first) renumbered[mesh.indices[first]] = absent;
  }
}

}  // namespace

Input upload_input(MeshView mesh, const Effect& effect, uint64_t block_bytes) {
  Input input{Layout{effect.attributes}, {}};
  if (effect.input != Topology::Triangles) {
    const size_t width = vertices_in(effect.input);
    const size_t capacity = block_bytes / (width * input.layout.stride()) * width;
    for (size_t first = 0; first < mesh.vertices.size(); first += capacity) {
      const auto vertices = mesh.vertices.subspan(first, std::min(capacity, mesh.vertices.size() - first));
      input.parts.push_back({static_cast<uint32_t>(first / width),
                             static_cast<uint32_t>(vertices.size() / width),
                             upload_vertices(vertices, input.layout),
                             {}});
    }
  } else if (std::max(mesh.vertices.size() * input.layout.stride(), mesh.indices.size() * 4) <= block_bytes) {
    // In one piece, the mesh keeps its own vertex order, which decides how well fetches are cached.
    input.parts.push_back({0,
                           static_cast<uint32_t>(mesh.indices.size() / 3),
                           upload_vertices(mesh.vertices, input.layout),
                           gl::Buffer(mesh.indices.size_bytes(), mesh.indices.data()),
                           {mesh.indices.begin(), mesh.indices.end()}});
  } else {
    split_triangles(mesh, block_bytes, input);
  }
  for (InputPart& part : input.parts)
    part.vertex_count = static_cast<uint32_t>(part.vertices.bytes() / input.layout.stride());
  return input;
}

uint64_t estimate_input_bytes(const Effect& effect, uint64_t primitives) {
  const uint64_t stride = Layout{effect.attributes}.stride();
  return primitives * (effect.input == Topology::Triangles ? 12 + stride / 2 : vertices_in(effect.input) * stride);
}

}  // namespace gsb
