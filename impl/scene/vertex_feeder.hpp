// The numbers that a feed stands for at each vertex of the input.
#pragma once

#include "impl/base/random.hpp"
#include "impl/effect/effect.hpp"
#include "impl/mesh/mesh.hpp"

namespace gsb {

class VertexFeeder {
 public:
  VertexFeeder(const Feed& feed, const Staging& staging, std::span<const MeshVertex> vertices, uint64_t seed);

  /// At least `wanted` of them, widened as OpenGL does: to 0, 0, 0, 1. Valid until the next call.
  const std::vector<double>& at(size_t vertex, size_t wanted);
  /// Of all the vertices, `width` each; or with 0, as many as the feed has.
  std::vector<double> all(size_t width);

 private:
  void add(const Feed& feed, size_t vertex, size_t wanted);
  glm::dvec3 named(const std::string& name, const MeshVertex& vertex);

  const Feed& feed_;
  const Staging& staging_;
  std::span<const MeshVertex> vertices_;
  double reach_;
  Random random_;
  std::vector<double> numbers_;
};

}  // namespace gsb
