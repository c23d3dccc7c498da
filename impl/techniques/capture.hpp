// Observes what a technique really emits on the GPU.
#pragma once

#include <glm/vec3.hpp>

#include "impl/techniques/technique.hpp"

namespace gsb {

/// For a technique that collapses culled primitives: counts the others, in a pass that draws nothing.
uint64_t count_live_primitives(const Scene& scene, const Technique& technique);

/// The live primitives' vertices in draw order.
struct Geometry {
  std::vector<glm::vec3> positions;  // in world space
  std::vector<float> varyings;       // of each vertex, in the manifest's order
};

/// Records one frame with transform feedback.
Geometry capture_geometry(Scene& scene, const Technique& technique);

}  // namespace gsb
