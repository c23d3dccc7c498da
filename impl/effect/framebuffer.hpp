// An application's render target, and what a capture saw of a draw into it.
#pragma once

#include <optional>

#include "impl/base/blob.hpp"
#include "impl/gl/layers.hpp"

namespace gsb {

/// Each has an image for every sample of every layer, or is empty.
struct Contents {
  Blob color;
  Blob depth;  // floats
};

struct Framebuffer {
  Size size;
  Surface surface;
  bool top_down = false;  // its first row is the picture's top, as under Vulkan
  Contents before;
};

struct Capture {
  std::string file;
  std::string id;  // which tells two captures of one name apart
  uint64_t event = 0;
  uint64_t primitives = 0;  // that the geometry shader emitted
  Contents after;
  std::vector<std::string> unreproduced;
};

}  // namespace gsb
