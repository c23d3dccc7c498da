#include "impl/effect/pattern.hpp"

#include <algorithm>

#include "impl/mesh/mesh.hpp"

namespace gsb {

uint32_t Pattern::strip_vertices() const {
  size_t total = 0;
  for (const Strip& strip : strips) total += strip.size();
  return static_cast<uint32_t>(total);
}

bool Pattern::is_plain_strip() const {
  uint32_t next = 0;
  return strips.size() == 1 && std::ranges::all_of(strips[0], [&](uint32_t k) { return k == next++; });
}

std::vector<uint32_t> strips_to_list(const std::vector<Strip>& strips, Topology topology, bool first_provokes) {
  const uint32_t width = vertices_in(topology);
  std::vector<uint32_t> list;
  for (const Strip& strip : strips) {
    for (size_t first = 0; first + width <= strip.size(); ++first) {
      list.insert(list.end(), strip.data() + first, strip.data() + first + width);
      if (width == 3 && first % 2 == 1) std::swap(list[list.size() - (first_provokes ? 1 : 3)], list[list.size() - 2]);
    }
  }
  return list;
}

std::vector<std::optional<uint32_t>> prefix_lengths(const Pattern& pattern, Topology topology) {
  const uint32_t width = vertices_in(topology);
  // For the primitives that need exactly n corners: how many indices they have, and where the last one ends.
  std::vector<uint32_t> lengths(pattern.corners + 1);
  std::vector<uint32_t> ends(pattern.corners + 1);
  for (uint32_t first = 0; first < pattern.indices.size(); first += width) {
    const uint32_t* primitive = &pattern.indices[first];
    const uint32_t needed = *std::max_element(primitive, primitive + width) + 1;
    lengths[needed] += width;
    ends[needed] = first + width;
  }
  std::vector<std::optional<uint32_t>> prefixes;
  uint32_t length = 0;
  uint32_t end = 0;
  for (uint32_t corners = 0; corners <= pattern.corners; ++corners) {
    length += lengths[corners];
    end = std::max(end, ends[corners]);
    prefixes.push_back(length == end ? std::optional(length) : std::nullopt);
  }
  return prefixes;
}

std::vector<uint32_t> repeat_pattern(const Pattern& pattern, uint64_t elements) {
  return repeat_indices(pattern.indices, pattern.corners, elements);
}

}  // namespace gsb
