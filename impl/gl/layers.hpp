// The layers and the formats of a render target.
#pragma once

#include "impl/gl/image.hpp"
#include "impl/gl/texel_formats.hpp"

namespace gsb {

struct Layers {
  enum Kind { Flat, Cube, Array };
  Kind kind = Flat;
  int count = 1;

  [[nodiscard]] bool several() const { return count > 1; }
  /// How many columns and rows show them side by side.
  [[nodiscard]] Size grid() const {
    int columns = 1;
    while (columns * columns < count) ++columns;
    return {columns, (count + columns - 1) / columns};
  }
};

struct Surface {
  const gl::TexelFormat* color = &gl::texel_format("rgba8");
  const gl::TexelFormat* depth = &gl::texel_format("depth32f");
  int samples = 1;
  bool keeps_shape = false;  // an array's layers are not made square
};

}  // namespace gsb
