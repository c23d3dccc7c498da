// A manifest's draw on the GPU: as its application has it, for the original, and as the other techniques read it.
#pragma once

#include "impl/gl/program.hpp"
#include "impl/scene/input.hpp"

namespace gsb {

/// The buffers and the call of the application.
class GivenDraw {
 public:
  /// `primitives` is all of them, or what Draw::shortened gives.
  GivenDraw(const Effect& effect, uint64_t primitives);

  /// With the attributes where that program has them. Throws InputError for a format that does not suit one.
  [[nodiscard]] gl::VertexArray array_for(const Effect& effect, GLuint program) const;
  /// With the vertex array that is bound.
  void issue() const { issue(draw_->base_vertex, instances_); }

  /// The vertices of one instance's primitives, counted from the lowest. OpenGL leaves open with which of its corners
  /// a strip's or a fan's triangle reaches a geometry shader, so the driver is asked.
  [[nodiscard]] std::vector<uint32_t> assemble(const Effect& effect, uint64_t primitives, ProgramCache& programs) const;

 private:
  void issue(int32_t base_vertex, uint32_t instances) const;

  std::shared_ptr<const Draw> draw_;
  uint32_t count_;
  uint32_t instances_;
  std::vector<gl::Buffer> streams_;
  gl::Buffer indices_;
  gl::Buffer constants_;  // four words for each of the effect's attributes
};

Input upload_draw(const Effect& effect, uint64_t primitives, ProgramCache& programs);

}  // namespace gsb
