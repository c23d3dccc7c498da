#include "impl/scene/input.hpp"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <glm/geometric.hpp>

#include "impl/base/random.hpp"
#include "impl/gl/reflection.hpp"
#include "impl/mesh/adjacency.hpp"
#include "impl/mesh/generate.hpp"

namespace gsb {
namespace {

// In floats.
size_t attribute_start(const std::string& name) {
  if (name == "position") return offsetof(MeshVertex, position) / sizeof(float);
  if (name == "normal") return offsetof(MeshVertex, normal) / sizeof(float);
  return (name == "uv" ? offsetof(MeshVertex, uv) : offsetof(MeshVertex, color)) / sizeof(float);
}

// One vertex's attributes.
class VertexFeeder {
 public:
  VertexFeeder(const Staging& staging, size_t vertices, uint64_t seed)
      : staging_(staging), reach_(shape_scale(vertices)), random_(seed) {}

  /// Appends them. A random feed gives `wanted`.
  void add(const Feed& feed, const MeshVertex& vertex, size_t number, size_t wanted, std::vector<double>& numbers) {
    for (const Feed& part : feed.parts) add(part, vertex, number, 1, numbers);
    if (feed.kind == Feed::Numbers) numbers.insert(numbers.end(), feed.numbers.begin(), feed.numbers.end());
    for (size_t k = 0; feed.kind == Feed::Random && k < wanted; ++k)
      numbers.push_back(feed.numbers[0] + random_.unit() * (feed.numbers[1] - feed.numbers[0]));
    if (feed.kind != Feed::Named) return;
    if (feed.name == "index") return numbers.push_back(static_cast<double>(number));
    const glm::dvec3 whole = named(feed.name, vertex);
    for (int k = 0; feed.components.empty() && k < (feed.name == "uv" ? 2 : 3); ++k) numbers.push_back(whole[k]);
    for (const int k : feed.components) numbers.push_back(k < 3 ? whole[k] : 1);
  }

 private:
  glm::dvec3 named(const std::string& name, const MeshVertex& vertex) {
    if (name == "uv") return {vertex.uv, 0};
    if (name == "color") return vertex.color;
    if (name == "normal") return vertex.normal;
    if (name.ends_with("tangent")) {  // around the Y axis, as U runs on the generated mesh
      const glm::vec3 around(vertex.normal.z, 0, -vertex.normal.x);
      const glm::vec3 tangent = glm::length(around) > 1e-4F ? glm::normalize(around) : glm::vec3(1, 0, 0);
      return name == "tangent" ? tangent : glm::cross(vertex.normal, tangent);
    }
    glm::dvec3 position = vertex.position;
    for (int k = 0; name == "nearby" && k < 3; ++k) position[k] += reach_ * (2 * random_.unit() - 1);
    return position * staging_.input_scale + glm::dvec3(staging_.input_offset, staging_.input_offset, 0);
  }

  const Staging& staging_;
  double reach_;
  Random random_;
};

// What is not simply some floats of the mesh's vertex.
void fill_fed_fields(std::span<const MeshVertex> vertices, const Effect& effect, uint64_t seed,
                     std::vector<uint32_t>& words) {
  const size_t stride = Layout{effect.attributes}.floats();
  size_t offset = 0;
  for (const Field& field : effect.attributes) {
    const auto feed = effect.inputs.find(field.variable);
    VertexFeeder feeder(effect.staging, vertices.size(), seed * 1000 + 1 + offset);
    std::vector<double> numbers;
    for (size_t i = 0; feed != effect.inputs.end() && i < vertices.size(); ++i) {
      numbers.clear();
      feeder.add(feed->second, vertices[i], i, field.components, numbers);
      const size_t first = feed->second.kind == Feed::Random ? 0 : size_t{field.column} * field.components;
      for (size_t k = first; k < first + field.components; ++k) {
        // Widened as OpenGL does: to 0, 0, 0, 1.
        const double value = k < numbers.size() ? numbers[k] : (k == 3 ? 1 : 0);
        words[i * stride + offset + k - first] = gl::word_of(value, field.scalar);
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
