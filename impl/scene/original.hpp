// Draws the input through an effect's original program.
#pragma once

#include "impl/scene/scene.hpp"

namespace gsb {

/// Enables or disables the clip planes and the point size that the effect's shaders write.
void switch_outputs(const Effect& effect, int clip_planes, bool on);

class OriginalDraw {
 public:
  explicit OriginalDraw(const Scene& scene);
  void issue() const;
  /// Some primitives of one of the input's parts. gl_PrimitiveIDIn then starts at 0. A manifest's draw is never cut,
  /// nor are several instances.
  void issue(size_t part, uint64_t first, uint64_t primitives) const;
  /// All of it, with the outputs that its shaders write switched on meanwhile.
  void issue_with_outputs() const;
  /// Draws over what the target holds, with the state as it is, and reads the target.
  [[nodiscard]] std::vector<Layer> picture() const;

  const SharedProgram program;

 private:
  const Scene& scene_;
  std::vector<gl::VertexArray> arrays_;  // for each part
  std::vector<Chunk> chunks_;            // likewise, if there are several
};

/// Whether the original's picture depends on which of two primitives at equal depth comes first.
bool order_shows(const Scene& scene);

}  // namespace gsb
