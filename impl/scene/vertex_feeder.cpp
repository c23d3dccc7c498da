#include "impl/scene/vertex_feeder.hpp"

#include <glm/geometric.hpp>

#include "impl/mesh/generate.hpp"

namespace gsb {

VertexFeeder::VertexFeeder(const Feed& feed, const Staging& staging, std::span<const MeshVertex> vertices,
                           uint64_t seed)
    : feed_(feed), staging_(staging), vertices_(vertices), reach_(2 * shape_scale(vertices.size())), random_(seed) {}

const std::vector<double>& VertexFeeder::at(size_t vertex, size_t wanted) {
  numbers_.clear();
  add(feed_, vertex, wanted);
  while (numbers_.size() < wanted) numbers_.push_back(numbers_.size() == 3 ? 1 : 0);
  return numbers_;
}

std::vector<double> VertexFeeder::all(size_t width) {
  std::vector<double> numbers;
  for (size_t vertex = 0; vertex < vertices_.size(); ++vertex) {
    const std::vector<double>& own = at(vertex, width);
    numbers.insert(numbers.end(), own.begin(), width > 0 ? own.begin() + static_cast<ptrdiff_t>(width) : own.end());
  }
  return numbers;
}

void VertexFeeder::add(const Feed& feed, size_t vertex, size_t wanted) {
  for (const Feed& part : feed.parts) add(part, vertex, 1);
  if (feed.kind == Feed::Numbers) numbers_.insert(numbers_.end(), feed.numbers.begin(), feed.numbers.end());
  for (size_t k = 0; feed.kind == Feed::Random && k < wanted; ++k)
    numbers_.push_back(feed.numbers[0] + random_.unit() * (feed.numbers[1] - feed.numbers[0]));
  if (feed.kind != Feed::Named) return;
  if (feed.name == "index") return numbers_.push_back(static_cast<double>(vertex));
  const glm::dvec3 whole = named(feed.name, vertices_[vertex]);
  for (int k = 0; feed.components.empty() && k < (feed.name == "uv" ? 2 : 3); ++k) numbers_.push_back(whole[k]);
  for (const int k : feed.components) numbers_.push_back(k < 3 ? whole[k] : 1);
}

glm::dvec3 VertexFeeder::named(const std::string& name, const MeshVertex& vertex) {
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

}  // namespace gsb
