// The formats in which a manifest can give texels.
#pragma once

#include <glad/gl.h>

#include <cstdint>
#include <string>
#include <vector>

namespace gsb::gl {

struct TexelFormat {
  std::string name;  // OpenGL's, in lower case and without GL_
  GLenum internal = 0;
  GLenum layout = 0;  // these two are 0 if it is compressed
  GLenum type = 0;
  uint32_t bytes = 0;  // of a texel, or of a block of 4 by 4
  char scalar = 'f';   // as a sampler reads it: f, i or u; or d for depth

  [[nodiscard]] bool is_compressed() const { return layout == 0; }
  /// Of one image, with no padding.
  [[nodiscard]] uint64_t bytes_for(int width, int height) const;
};

const std::vector<TexelFormat>& texel_formats();
/// `name` is one of those.
const TexelFormat& texel_format(const std::string& name);

}  // namespace gsb::gl
