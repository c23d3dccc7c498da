// The input of the author's own shaders: their attributes in their own types, and neighbours where they ask for them.
#pragma once

#include "impl/own/own_model.hpp"
#include "impl/scene/input.hpp"

namespace gsb {

/// In one part, since gl_PrimitiveIDIn and gl_VertexID would start again in a second. `mesh` is as for upload_input,
/// and is `repeats` copies in one place, none of which is another's neighbour.
Input upload_own_input(MeshView mesh, const Model& model, uint64_t seed, uint64_t repeats);

/// Neighbours are found by position. At an open edge or the end of a polyline, the primitive's own vertex stands in.
std::vector<uint32_t> adjacency_indices(MeshView mesh, Topology topology);

/// One draw of the input through the original program's attributes.
class OwnDraw {
 public:
  OwnDraw(const Model& model, const Input& input);
  void issue() const;
  /// Some of its primitives alone. gl_PrimitiveIDIn then starts at 0.
  void issue(uint64_t first, uint64_t primitives) const;

 private:
  gl::VertexArray array_ = gl::make_vertex_array();
  GLenum mode_;
  uint64_t primitives_;
  uint64_t width_;
  bool indexed_;
};

}  // namespace gsb
