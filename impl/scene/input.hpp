// The input primitives on the GPU, shared by all techniques.
#pragma once

#include "impl/gl/handles.hpp"
#include "impl/mesh/mesh.hpp"
#include "impl/scene/layout.hpp"

namespace gsb {

/// Consecutive primitives of one draw, whose vertices and whose indices each fit one storage block.
struct InputPart {
  uint32_t first_primitive = 0;  // the id that shaders see
  uint32_t primitives = 0;
  gl::Buffer vertices;
  gl::Buffer indices;                    // 32-bit; where the effect is indexed
  std::vector<uint32_t> host_indices{};  // without neighbours, for techniques that derive buffers from them
  uint32_t vertex_count = 0;
  uint32_t instances = 1;  // `primitives` counts them all; the indices and `vertex_count` are those of one

  [[nodiscard]] uint32_t primitives_each() const { return primitives / instances; }
};

class GivenDraw;

struct Input {
  Layout layout;
  std::vector<InputPart> parts;
  uint64_t draws = 1;
  uint64_t mesh_vertices = 0;                // before it was cut
  std::shared_ptr<const GivenDraw> given{};  // for the original, if the effect has a draw
};

/// How an input is cut into parts.
struct Cut {
  uint64_t block_bytes = 0;
  uint64_t draws = 1;         // of equal size, each with buffers of its own
  bool restarts_ids = false;  // in each draw, as gl_PrimitiveIDIn does
  uint32_t instances = 1;     // of each draw

  bool operator==(const Cut&) const = default;
};

/// `mesh` has indices for triangles, and the vertices in order for lines and points. It is `repeats` copies in one
/// place.
Input upload_input(MeshView mesh, const Effect& effect, const Cut& cut, uint64_t seed = 1, uint64_t repeats = 1);

/// Has `array` take each vertex from binding 0, and what belongs to an instance from binding 1, for `repeats` instances
/// in a row.
void describe_input(GLuint array, const Effect& effect, uint32_t repeats);
/// Binds the part to those, in the vertex array that is bound.
void bind_vertices(const Effect& effect, const Input& input, const InputPart& part);

/// An original takes each draw in one part, since gl_PrimitiveIDIn and gl_VertexID would start again in a second.
inline bool is_one_part(const Effect& effect) { return effect.original.has_value(); }

}  // namespace gsb
