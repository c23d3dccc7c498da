// Whether an effect is at rest: switched off by the time, a texture or a parameter.
#pragma once

#include "impl/look/look.hpp"

namespace gsb {

/// What a look has emitted, in figures that do not depend on the camera.
struct Emitted {
  uint64_t primitives = 0;  // that have an area or a length
  uint64_t corners = 0;     // the distinct positions of those
  /// How far those are from the input's surface, however that is cut up, placed and seen, in lengths of its edges. It
  /// is known only if each input triangle emits as many triangles.
  std::optional<double> departure{};

  [[nodiscard]] bool is_input_mesh() const { return departure && *departure < 1e-3; }  // which allows for rounding
  [[nodiscard]] bool is_at_rest() const { return primitives == 0 || is_input_mesh(); }
};

/// `input` is what the look was given; it is empty unless that was a mesh of triangles.
Emitted emitted_in(const Look& look, Topology output, const Mesh& input);

/// Bit for bit.
bool have_same_positions(const Look& a, const Look& b);

/// Whether other fragments were discarded or, if they blend, were transparent. False unless both were drawn.
bool differ_in_opacity(const Look& a, const Look& b, bool blends);

}  // namespace gsb
