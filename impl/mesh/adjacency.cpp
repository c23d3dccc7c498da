#include "impl/mesh/adjacency.hpp"

#include <algorithm>

namespace gsb {

std::vector<uint32_t> adjacency_indices(MeshView mesh, bool lines) {
  const std::vector<uint32_t> numbers = position_numbers(mesh);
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

}  // namespace gsb
