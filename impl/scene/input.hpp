// The input primitives on the GPU, shared by all techniques.
#pragma once

#include "impl/gl/handles.hpp"
#include "impl/mesh/mesh.hpp"
#include "impl/scene/layout.hpp"

namespace gsb {

/// Consecutive primitives whose vertices, and whose indices, each fit one storage block.
struct InputPart {
  uint32_t first_primitive = 0;
  uint32_t primitives = 0;
  gl::Buffer vertices;
  gl::Buffer indices;                    // 32-bit; for triangles, and with adjacency
  std::vector<uint32_t> host_indices{};  // the triangles' own, for techniques that derive buffers from them
  uint32_t vertex_count = 0;
};

struct Input {
  Layout layout;
  std::vector<InputPart> parts;
};

/// `mesh` has indices for triangles, and the vertices in order for lines and points. It is `repeats` copies in one
/// place.
Input upload_input(MeshView mesh, const Effect& effect, uint64_t block_bytes, uint64_t seed = 1, uint64_t repeats = 1);

/// An original takes its input in one draw, since gl_PrimitiveIDIn and gl_VertexID would start again in a second.
inline bool is_one_part(const Effect& effect) { return effect.original.has_value(); }

}  // namespace gsb
