#include "impl/own/own_input.hpp"

#include <algorithm>

#include "impl/base/random.hpp"
#include "impl/own/uniforms.hpp"

namespace gsb {
namespace {

// Widened as OpenGL does: to 0, 0, 0, 1.
double attribute_value(const Feed& feed, const MeshVertex& vertex, size_t number, size_t component, Random& random) {
  const double otherwise = component == 3 ? 1 : 0;
  if (feed.kind == Feed::Random) return feed.numbers[0] + random.unit() * (feed.numbers[1] - feed.numbers[0]);
  if (feed.kind == Feed::Numbers) return component < feed.numbers.size() ? feed.numbers[component] : otherwise;
  const auto of = [&](const auto& vector) {
    return std::cmp_less(component, vector.length()) ? vector[static_cast<int>(component)] : otherwise;
  };
  switch (feed.name[0]) {
    case 'p': return of(vertex.position);
    case 'n': return of(vertex.normal);
    case 'u': return of(vertex.uv);
    case 'c': return of(vertex.color);
    default: return component == 0 ? static_cast<double>(number) : otherwise;
  }
}

}  // namespace

std::vector<uint32_t> adjacency_indices(MeshView mesh, Topology topology) {
  const std::vector<uint32_t> numbers = position_numbers(mesh);
  const bool lines = topology == Topology::Lines;
  const auto count = static_cast<uint32_t>(lines ? mesh.vertices.size() : mesh.indices.size());
  const auto vertex = [&](uint32_t corner, uint32_t steps) {
    return lines ? corner ^ (steps & 1) : mesh.indices[corner - corner % 3 + (corner + steps) % 3];
  };
  // Line ends meet at a position, and triangles' corners at the edge that starts there.
  const auto meeting = [&](uint32_t corner) {
    const uint32_t own = numbers[vertex(corner, 0)];
    const uint32_t next = lines ? own : numbers[vertex(corner, 1)];
    return uint64_t{std::min(own, next)} << 32 | std::max(own, next);
  };
  std::vector<std::pair<uint64_t, uint32_t>> meetings(count);
  for (uint32_t corner = 0; corner < count; ++corner) meetings[corner] = {meeting(corner), corner};
  std::ranges::sort(meetings);
  std::vector<uint32_t> beyond(count);
  for (size_t i = 0; i < count; ++i) {
    const auto [key, corner] = meetings[i];
    const size_t other = i > 0 && meetings[i - 1].first == key ? i - 1 : i + 1;
    const bool open = other == count || meetings[other].first != key;
    beyond[corner] = open ? vertex(corner, lines ? 0 : 2) : vertex(meetings[other].second, lines ? 1 : 2);
  }
  std::vector<uint32_t> indices;
  indices.reserve(size_t{2} * count);
  for (uint32_t corner = 0; corner < count; ++corner) {
    const bool before = lines && corner % 2 == 0;
    indices.insert(indices.end(), {before ? beyond[corner] : vertex(corner, 0), before ? corner : beyond[corner]});
  }
  return indices;
}

Input upload_own_input(MeshView mesh, const Model& model, uint64_t seed, uint64_t repeats) {
  const OwnShaders& shaders = *model.effect->own;
  Input input{own_layout(*model.own), {}};
  const size_t stride = input.layout.floats();
  std::vector<uint32_t> words(mesh.vertices.size() * stride);
  size_t offset = 0;
  for (const gl::Resource& attribute : model.own->attributes) {
    const Feed& feed = shaders.inputs.at(attribute.name);
    const gl::TypeInfo type = gl::type_info(attribute.type);
    const auto components = static_cast<size_t>(type.rows) * static_cast<size_t>(type.columns);
    Random random(seed * 1000 + 1 + offset);
    for (size_t i = 0; i < mesh.vertices.size(); ++i) {
      for (size_t k = 0; k < components; ++k)
        words[i * stride + offset + k] = word_of(attribute_value(feed, mesh.vertices[i], i, k, random), type.scalar);
    }
    offset += components;
  }
  const MeshView copy{mesh.vertices.first(mesh.vertices.size() / repeats),
                      mesh.indices.first(mesh.indices.size() / repeats)};
  std::vector<uint32_t> indices(mesh.indices.begin(), mesh.indices.end());
  std::vector<uint32_t> with_neighbours;
  if (shaders.adjacency)
    with_neighbours = repeat_indices(adjacency_indices(copy, model.effect->input), copy.vertices.size(), repeats);
  const std::vector<uint32_t>& drawn = shaders.adjacency ? with_neighbours : indices;
  input.parts.push_back({0, static_cast<uint32_t>(model.input_primitives), gl::Buffer(words),
                         drawn.empty() ? gl::Buffer() : gl::Buffer(drawn), std::move(indices),
                         static_cast<uint32_t>(mesh.vertices.size())});
  return input;
}

OwnDraw::OwnDraw(const Model& model, const Input& input)
    : mode_(draw_mode(model.effect->input)),
      primitives_(model.input_primitives),
      width_(model.own->input_vertices),
      indexed_(input.parts[0].indices != 0) {
  if (model.effect->own->adjacency) mode_ = mode_ == GL_LINES ? GL_LINES_ADJACENCY : GL_TRIANGLES_ADJACENCY;
  glVertexArrayVertexBuffer(array_, 0, input.parts[0].vertices, 0, static_cast<GLsizei>(input.layout.stride()));
  glVertexArrayElementBuffer(array_, input.parts[0].indices);
  GLuint offset = 0;
  for (const gl::Resource& attribute : model.own->attributes) {
    const gl::TypeInfo type = gl::type_info(attribute.type);
    for (int column = 0; column < type.columns; ++column, offset += static_cast<GLuint>(4 * type.rows)) {
      const auto location = static_cast<GLuint>(attribute.location + column);
      glEnableVertexArrayAttrib(array_, location);
      glVertexArrayAttribBinding(array_, location, 0);
      type.scalar == 'f' ? glVertexArrayAttribFormat(array_, location, type.rows, GL_FLOAT, GL_FALSE, offset)
                         : glVertexArrayAttribIFormat(array_, location, type.rows,
                                                      type.scalar == 'i' ? GL_INT : GL_UNSIGNED_INT, offset);
    }
  }
}

void OwnDraw::issue() const { issue(0, primitives_); }

void OwnDraw::issue(uint64_t first, uint64_t primitives) const {
  const auto count = static_cast<GLsizei>(primitives * width_);
  glBindVertexArray(array_);
  indexed_ ? glDrawElements(mode_, count, GL_UNSIGNED_INT, gl::offset(4 * first * width_))
           : glDrawArrays(mode_, static_cast<GLint>(first * width_), count);
}

}  // namespace gsb
