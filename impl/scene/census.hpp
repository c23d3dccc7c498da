// Asks the effect itself, through no technique, what a workload should emit. This is what tells a workload that
// rightly emits nothing from a broken one.
#pragma once

#include <cstdint>

namespace gsb {

class Scene;

struct Census {
  uint64_t primitives = 0;
  float radius = 1;  // of a ball around the origin that holds every corner; at least 1
};

/// Throws InputError when `prepare` returns what EMITS or the pattern rule out, or a corner is not finite.
Census take_census(const Scene& scene);

}  // namespace gsb
