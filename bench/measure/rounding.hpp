// Some fragment shaders magnify the last bit of their inputs, as one that casts a ray at a distant shape does. No two
// right ways of drawing then give the same picture, so that much must be allowed.
#pragma once

#include <algorithm>

#include "bench/measure/picture_check.hpp"
#include "impl/techniques/technique.hpp"

namespace gsb {

/// For each layer, how many pixels change when that translation's varyings are off by their last bits. It leaves its
/// own picture in the target. All are 0 if the technique cannot draw.
std::vector<uint64_t> rounding_noise(Scene& scene, const TechniqueInfo& translation);

/// How many more pixels may differ for that. Never over a fifth, or the check would find nothing.
inline uint64_t allowed_for_noise(uint64_t noise, const PictureDifference& difference) {
  return std::min(2 * noise, difference.covered / 5);
}

}  // namespace gsb
