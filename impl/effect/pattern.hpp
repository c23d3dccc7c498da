// What an effect's GLSL says about its shape, for one setting of its constants.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "impl/effect/effect.hpp"

namespace gsb {

/// How much of the pattern an element emits. The values are those of EMITS_* in shaders/interface/api.glsl.
enum class Emits { All, AllOrNone, Prefix };

using Strip = std::vector<uint32_t>;

struct Pattern {
  uint32_t elements = 1;  // for each input primitive
  uint32_t corners = 0;
  Emits emits = Emits::All;
  std::vector<Strip> strips;
  std::vector<uint32_t> indices;  // the strips as a list of primitives
  uint32_t element_bytes = 0;     // of the effect's `Element` in a storage block

  [[nodiscard]] bool culls() const { return emits != Emits::All; }
  [[nodiscard]] uint32_t strip_vertices() const;
  /// One strip through the corners in order.
  [[nodiscard]] bool is_plain_strip() const;
};

/// The strips' primitives, each with the winding that OpenGL gives it in a strip, and its provoking vertex.
std::vector<uint32_t> strips_to_list(const std::vector<Strip>& strips, Topology topology, bool first_provokes = false);

/// Entry n is the number of indices drawn by an element that emits its first n corners. It is empty when the
/// primitives made of those corners are not the first ones of the pattern.
std::vector<std::optional<uint32_t>> prefix_lengths(const Pattern& pattern, Topology topology);

/// The pattern `elements` times over, each copy with corners of its own.
std::vector<uint32_t> repeat_pattern(const Pattern& pattern, uint64_t elements);

}  // namespace gsb
