#include "bench/measure/picture_check.hpp"

#include <algorithm>
#include <cstdlib>

namespace gsb {
namespace {

int pixel_distance(const Image& a, const Image& b, size_t offset) {
  int distance = 0;
  for (size_t i = offset; i < offset + 4; ++i) distance = std::max(distance, std::abs(a.rgba[i] - b.rgba[i]));
  return distance;
}

}  // namespace

PictureDifference compare_pictures(const Image& background, const Image& expected, const Image& actual) {
  PictureDifference difference;
  for (size_t offset = 0; offset < expected.rgba.size(); offset += 4) {
    if (pixel_distance(background, expected, offset) > 0 || pixel_distance(background, actual, offset) > 0) {
      ++difference.covered;
      if (pixel_distance(expected, actual, offset) > channel_tolerance) ++difference.differing;
    }
  }
  return difference;
}

Image difference_picture(const Image& expected, const Image& actual) {
  Image picture(expected.size);
  for (size_t offset = 0; offset < expected.rgba.size(); offset += 4) {
    const bool differs = pixel_distance(expected, actual, offset) > channel_tolerance;
    for (size_t i = offset; i < offset + 3 && !differs; ++i) picture.rgba[i] = expected.rgba[i] / 4;
    if (differs) picture.rgba[offset] = 255;
  }
  return picture;
}

}  // namespace gsb
