// Each effect computed on the CPU from its description in docs/effects.md, sharing no code with the shaders.
#pragma once

#include "tests/native/support.hpp"

namespace gsb::test {

using Vec2 = glm::dvec2;
using Vec3 = glm::dvec3;

struct Corner {
  Vec3 position;
  std::vector<double> varyings;
};
/// One to three corners.
using Shape = std::vector<Corner>;
using Shapes = std::vector<Shape>;

Shapes mesh_effect_reference(const Scene& scene, const Mesh& input);
Shapes shape_effect_reference(const Scene& scene, const Mesh& input);

/// Whether the technique emits the reference's primitives, with their winding; and in their order where it matters.
testing::AssertionResult emits_reference(Scene& scene, const Assets& assets, const std::string& technique);

/// The sequence of shaders/lib/hash.glsl.
struct HashSequence {
  uint32_t next_bits();
  double next() { return (next_bits() >> 8) / 16777216.0; }
  Vec3 direction();

  uint32_t state;
};

void add_triangle_strip(Shapes& shapes, const std::vector<Corner>& strip);

}  // namespace gsb::test
