// How the techniques hold the input's vertices: a record for each vertex, and after those one for each instance. An
// attribute of a manifest's draw keeps its own format there, and nothing is repeated for the instances.
#pragma once

#include "impl/scene/layout.hpp"

namespace gsb {

struct InputRecords {
  explicit InputRecords(const Effect& effect);

  /// Of each vertex, and then of each instance. A packed attribute is a field of the words that hold it.
  Layout vertex;
  Layout instance;
  /// The vertex records are the effect's attributes as they are.
  bool is_plain = true;

  /// In words, a multiple of those that a shader reads at once.
  [[nodiscard]] uint32_t instance_words() const;
};

/// Null unless the effect has a draw, and one of its streams has the attribute.
const Draw::Column* column_of(const Effect& effect, const Field& attribute);

/// That of the vertex buffer of an effect's input.
Layout vertex_layout(const Effect& effect);

/// The records of the first `vertices` of the effect's draw and, if there are any, of all instances.
std::vector<uint32_t> pack_records(const Effect& effect, uint64_t vertices);

/// An attribute that no stream has, as OpenGL widens it.
std::array<uint32_t, 4> constant_words(const Effect& effect, const Field& attribute);

}  // namespace gsb
