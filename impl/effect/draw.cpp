#include "impl/effect/draw.hpp"

#include <glad/gl.h>

#include <algorithm>
#include <cstring>
#include <utility>

namespace gsb {

const std::vector<Assembly>& all_assemblies() {
  using enum Topology;
  static const std::vector<Assembly> all{
      {"points", GL_POINTS, Points, false, 1, 1},
      {"lines", GL_LINES, Lines, false, 2, 2},
      {"line_strip", GL_LINE_STRIP, Lines, false, 2, 1},
      {"line_loop", GL_LINE_LOOP, Lines, false, 2, 1, true},
      {"lines_adjacency", GL_LINES_ADJACENCY, Lines, true, 4, 4},
      {"line_strip_adjacency", GL_LINE_STRIP_ADJACENCY, Lines, true, 4, 1},
      {"triangles", GL_TRIANGLES, Triangles, false, 3, 3},
      {"triangle_strip", GL_TRIANGLE_STRIP, Triangles, false, 3, 1},
      {"triangle_fan", GL_TRIANGLE_FAN, Triangles, false, 3, 1},
      {"triangles_adjacency", GL_TRIANGLES_ADJACENCY, Triangles, true, 6, 6},
      {"triangle_strip_adjacency", GL_TRIANGLE_STRIP_ADJACENCY, Triangles, true, 6, 2}};
  return all;
}

uint32_t Draw::index(size_t i) const {
  uint32_t value = 0;
  if (indices.empty()) return static_cast<uint32_t>(i);
  std::memcpy(&value, &indices[i * index_bytes], index_bytes);
  return value;
}

void Draw::survey() {
  uint32_t least = indices.empty() ? 0 : ~0U;
  uint32_t most = indices.empty() ? count - 1 : 0;
  uint64_t run = indices.empty() ? count : 0;
  primitives = 0;
  for (size_t i = 0; i < count && !indices.empty(); ++i) {
    if (index(i) == restart) {
      primitives += assembly.primitives_in(std::exchange(run, 0));
      continue;
    }
    ++run;
    least = std::min(least, index(i));
    most = std::max(most, index(i));
  }
  primitives += assembly.primitives_in(run);
  lowest = int64_t{least} + base_vertex;
  vertices = primitives == 0 ? 0 : uint64_t{most} - least + 1;
}

uint32_t Draw::count_for(uint64_t wanted) const {
  uint64_t finished = 0;
  uint64_t run = 0;
  for (uint32_t i = 0; i < count && wanted < primitives; ++i) {
    index(i) == restart ? finished += assembly.primitives_in(std::exchange(run, 0)) : ++run;
    if (finished + assembly.primitives_in(run) >= wanted) return i + 1;
  }
  return count;
}

// A loop's first two lines come at once, so it is never cut.
uint64_t Draw::shortened(uint64_t wanted) const {
  if (wanted < primitives) return assembly.closes ? primitives : wanted;
  return std::min<uint64_t>(wanted / primitives, instances) * primitives;
}

int64_t Draw::item(const Stream& stream, uint64_t n) const {
  if (stream.stride == 0) return 0;
  const auto own = static_cast<int64_t>(n);
  return (stream.divisor > 0 ? base_instance + own / stream.divisor : lowest + own) - stream.starts_at;
}

const Draw::Column* Draw::column_of(const Field& attribute) const {
  const auto found = columns.find({attribute.variable, attribute.column});
  return found != columns.end() ? &found->second : nullptr;
}

bool Draw::is_instanced() const {
  return instances > 1 || std::ranges::any_of(streams, [](const Stream& each) { return each.divisor > 0; });
}

uint64_t Draw::bytes() const {
  uint64_t total = indices.size();
  for (const Stream& stream : streams) total += uint64_t{stream.starts_at} * stream.stride + stream.bytes.size();
  return total;
}

}  // namespace gsb
