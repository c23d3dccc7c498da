#include "impl/scene/input.hpp"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstring>
#include <iterator>

#include "impl/gl/reflection.hpp"
#include "impl/mesh/adjacency.hpp"
#include "impl/mesh/generate.hpp"
#include "impl/scene/input_records.hpp"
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
  const Layout layout = vertex_layout(effect);
  const size_t stride = layout.floats();
  size_t offset = 0;
  for (const Field& field : layout.fields) {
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

// Which of a vertex's random axes a field is, if any.
std::optional<int> axis_of(const Field& field) {
  if (!field.variable.empty() || !field.name.starts_with("axis_")) return std::nullopt;
  return field.name.back() - 'x';
}

void fill_axes(const Layout& layout, uint64_t seed, std::vector<uint32_t>& words) {
  std::vector<std::pair<int, uint32_t>> columns;  // and where each starts
  for (const Field& field : layout.fields) {
    if (const std::optional<int> axis = axis_of(field)) columns.emplace_back(*axis, layout.start_of(field.name));
  }
  Random random(~seed);
  for (size_t first = 0, stride = layout.floats(); !columns.empty() && first < words.size(); first += stride) {
    const glm::mat3 axes = random_axes(random);
    for (const auto& [column, start] : columns) std::memcpy(&words[first + start], &axes[column], sizeof(glm::vec3));
  }
}

std::vector<uint32_t> pack_vertices(std::span<const MeshVertex> vertices, const Effect& effect, uint64_t seed) {
  const Layout layout = vertex_layout(effect);
  std::vector<size_t> sources;
  for (const Field& field : layout.fields) {
    for (size_t i = 0; i < field.components; ++i)
      sources.push_back(field.variable.empty() && !axis_of(field) ? attribute_start(field.name) + i : 0);
  }
  const size_t stride = layout.floats();
  std::vector<uint32_t> words(vertices.size() * stride);
  uint32_t* out = words.data();
  for (const MeshVertex& vertex : vertices) {
    const auto* in = reinterpret_cast<const float*>(&vertex);
    for (size_t i = 0; i < sources.size(); ++i) out[i] = std::bit_cast<uint32_t>(in[sources[i]]);
    out += stride;
  }
  fill_axes(layout, seed, words);
  fill_fed_fields(vertices, effect, seed, words);
  return words;
}

// No copy of a repeated mesh is another's neighbour.
std::vector<uint32_t> find_neighbours(MeshView mesh, Topology topology, uint64_t repeats) {
  const MeshView copy{mesh.vertices.first(mesh.vertices.size() / repeats),
                      mesh.indices.first(mesh.indices.size() / repeats)};
  return repeat_indices(adjacency_indices(copy, topology == Topology::Lines), copy.vertices.size(), repeats);
}

// Vertices are fed, and neighbours found, over the whole mesh, so that every cut has the same input.
class PartMaker {
 public:
  PartMaker(MeshView mesh, const Effect& effect, uint64_t seed, uint64_t repeats)
      : mesh_(mesh),
        effect_(effect),
        words_(pack_vertices(mesh.vertices, effect, seed)),
        neighbours_(effect.adjacency ? find_neighbours(mesh, effect.input, repeats) : std::vector<uint32_t>()) {}

  [[nodiscard]] size_t primitives() const {
    return (has_indices() ? mesh_.indices.size() : mesh_.vertices.size()) / width_;
  }

  [[nodiscard]] bool fits(uint64_t block_bytes) const {
    return 4 * std::max(words_.size(), has_indices() ? mesh_.indices.size() : 0) <= block_bytes;
  }

  // In one piece, the mesh keeps its own vertex order, which decides how well fetches are cached.
  [[nodiscard]] InputPart whole() const {
    const std::span<const uint32_t> own = has_indices() ? mesh_.indices : std::span<const uint32_t>();
    return upload(primitives(), words_, {own.begin(), own.end()}, neighbours_);
  }

  /// From `first` on, and before `end`, as many as fit.
  InputPart piece(size_t first, size_t end, uint64_t block_bytes) {
    renumbered_.resize(mesh_.vertices.size(), absent);
    std::vector<uint32_t> own;
    const auto has_room = [&] {
      return 4 * std::max((taken_.size() + width_) * stride_, own.size() + width_) <= block_bytes;
    };
    size_t next = first;
    for (; next < end && (next == first || has_room()); ++next) {
      for (size_t corner = next * width_; corner < (next + 1) * width_; ++corner)
        own.push_back(take(has_indices() ? mesh_.indices[corner] : static_cast<uint32_t>(corner)));
    }
    std::vector<uint32_t> neighbours;
    for (size_t i = 2 * first * width_; effect_.adjacency && i < 2 * next * width_; ++i)
      neighbours.push_back(take(neighbours_[i]));
    if (!has_indices()) own.clear();
    return upload(next - first, gather_taken(), std::move(own), neighbours);
  }

 private:
  static constexpr uint32_t absent = ~0U;

  [[nodiscard]] bool has_indices() const { return effect_.input == Topology::Triangles; }

  uint32_t take(uint32_t vertex) {
    if (renumbered_[vertex] == absent) {
      renumbered_[vertex] = static_cast<uint32_t>(taken_.size());
      taken_.push_back(vertex);
    }
    return renumbered_[vertex];
  }

  // A translation has gl_VertexID as an attribute, which must count as the original's does: within the part.
  std::vector<uint32_t> gather_taken() {
    std::vector<uint32_t> words;
    words.reserve(taken_.size() * stride_);
    for (const uint32_t vertex : taken_) {
      std::copy_n(&words_[vertex * stride_], stride_, std::back_inserter(words));
      renumbered_[vertex] = absent;
    }
    size_t offset = 0;
    for (const Field& field : layout_.fields) {
      for (size_t i = 0; field.variable == "gl_VertexID" && i < taken_.size(); ++i)
        words[i * stride_ + offset] = gl::word_of(static_cast<double>(i), field.scalar);
      offset += field.components;
    }
    taken_.clear();
    return words;
  }

  [[nodiscard]] InputPart upload(size_t count, const std::vector<uint32_t>& words, std::vector<uint32_t> own,
                                 const std::vector<uint32_t>& neighbours) const {
    gl::Buffer indices = effect_.is_indexed() ? gl::Buffer(effect_.adjacency ? neighbours : own) : gl::Buffer();
    return {0,
            static_cast<uint32_t>(count),
            gl::Buffer(words),
            std::move(indices),
            std::move(own),
            static_cast<uint32_t>(words.size() / stride_)};
  }

  MeshView mesh_;
  const Effect& effect_;
  size_t width_ = vertices_in(effect_.input);
  Layout layout_ = vertex_layout(effect_);
  size_t stride_ = layout_.floats();
  std::vector<uint32_t> words_;
  std::vector<uint32_t> neighbours_;
  std::vector<uint32_t> taken_;       // the vertices of the part in the making
  std::vector<uint32_t> renumbered_;  // and for each of the mesh's, its place among those
};

}  // namespace

Input upload_input(MeshView mesh, const Effect& effect, const Cut& cut, uint64_t seed, uint64_t repeats) {
  Input input{vertex_layout(effect), {}, cut.draws, mesh.vertices.size()};
  const uint64_t block_bytes = is_one_part(effect) ? uint64_t{1} << 48 : cut.block_bytes;
  PartMaker maker(mesh, effect, seed, repeats);
  const bool is_whole = cut.draws == 1 && maker.fits(block_bytes);
  if (is_whole) input.parts.push_back(maker.whole());
  for (uint64_t draw = 0; draw < cut.draws && !is_whole; ++draw) {
    const size_t start = maker.primitives() * draw / cut.draws;
    const size_t end = maker.primitives() * (draw + 1) / cut.draws;
    for (size_t first = start; first < end; first += input.parts.back().primitives) {
      input.parts.push_back(maker.piece(first, end, block_bytes));
      input.parts.back().first_primitive = static_cast<uint32_t>(cut.restarts_ids ? first - start : first);
    }
  }
  for (InputPart& part : input.parts) {
    part.instances = cut.instances;
    part.primitives *= cut.instances;
  }
  return input;
}

void describe_input(GLuint array, const Effect& effect, uint32_t repeats) {
  describe_attributes(array, vertex_layout(effect));
  if (!effect.is_instanced()) return;
  const InputRecords records(effect);
  auto location = static_cast<GLuint>(records.vertex.fields.size());
  for (const Field& field : records.instance.fields) {
    describe_attribute(array, location, field, 4 * records.instance.start_of(field.name));
    glVertexArrayAttribBinding(array, location++, 1);
  }
  glVertexArrayBindingDivisor(array, 1, repeats);
}

void bind_vertices(const Effect& effect, const Input& input, const InputPart& part) {
  const uint64_t stride = input.layout.stride();
  glBindVertexBuffer(0, part.vertices, 0, static_cast<GLsizei>(stride));
  if (!effect.draw || !effect.is_instanced()) return;
  const uint64_t start = part.vertex_count * stride;
  glBindVertexBuffer(1, part.vertices, static_cast<GLintptr>(start),
                     static_cast<GLsizei>((part.vertices.bytes() - start) / effect.draw->instances));
}

}  // namespace gsb
