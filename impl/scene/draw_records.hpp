// How the techniques hold the vertices of a manifest's draw: a record for each vertex, and after those one for each
// instance. An attribute keeps its own format there, and nothing is repeated for the instances.
#pragma once

#include "impl/scene/layout.hpp"

namespace gsb {

struct DrawRecords {
  /// The effect has a draw.
  explicit DrawRecords(const Effect& effect);

  /// Of each vertex, and then of each instance. A packed attribute is a field of the words that hold it.
  Layout vertex;
  Layout instance;
  /// The vertex records are the effect's attributes as they are, as a mesh's would be.
  bool is_plain = true;

  /// In words, a multiple of those that a shader reads at once.
  [[nodiscard]] uint32_t instance_words() const;
};

/// That of the vertex buffer of an effect's input.
Layout vertex_layout(const Effect& effect);

/// The records of the first `vertices` and, if there are any, of all instances.
std::vector<uint32_t> pack_records(const Effect& effect, uint64_t vertices);

/// An attribute that no stream has, as OpenGL widens it.
std::array<uint32_t, 4> constant_words(const Effect& effect, const Field& attribute);

}  // namespace gsb
