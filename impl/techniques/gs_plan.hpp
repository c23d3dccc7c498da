// Divides the work for one input primitive among geometry shader invocations, within the device's limits.
#pragma once

#include "impl/scene/model.hpp"

namespace gsb {

/// Consecutive vertices of the pattern, from vertex `begin` of one strip on.
struct Segment {
  uint32_t first_strip = 0;
  uint32_t begin = 0;
  uint32_t vertices = 0;
};

/// A piece is what one invocation emits: several whole elements, or one segment of one element.
struct GsPlan {
  uint32_t elements_per_piece = 1;
  std::vector<Segment> segments;
  uint32_t pieces = 1;
  uint32_t max_vertices = 0;
  uint32_t invocations = 1;
  uint32_t instances = 1;  // when the invocations are not enough
};

/// Of one vertex that a geometry shader emits.
uint64_t output_components(const Model& model);

/// With `spread`, as many invocations as are useful; otherwise as few as the limits allow. Throws Unsupported.
GsPlan plan_gs(const Model& model, bool spread);

}  // namespace gsb
