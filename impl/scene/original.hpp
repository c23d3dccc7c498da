// Draws the input through an effect's original program.
#pragma once

#include "impl/scene/input.hpp"

namespace gsb {

class Scene;

/// Enables or disables the clip planes and the point size that the effect's shaders write.
void switch_outputs(const Effect& effect, int clip_planes, bool on);

class OriginalDraw {
 public:
  explicit OriginalDraw(const Scene& scene);
  void issue() const { issue(0, primitives_); }
  /// Some of its primitives alone. gl_PrimitiveIDIn then starts at 0.
  void issue(uint64_t first, uint64_t primitives) const;

  const SharedProgram program;

 private:
  gl::VertexArray array_ = gl::make_vertex_array();
  const Effect& effect_;
  uint64_t primitives_;
};

/// Whether the original's picture depends on which of two primitives at equal depth comes first.
bool order_shows(const Scene& scene);

}  // namespace gsb
