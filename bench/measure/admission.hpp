// Decides what may run, before anything large is allocated or drawn.
#pragma once

#include "bench/measure/case.hpp"

namespace gsb {

struct OverBudget : Unsupported {
  using Unsupported::Unsupported;
};

/// Returns the technique's own share of the budget. Throws Unsupported when the device rules it out, and OverBudget
/// when it does not fit beside the `taken_bytes` of other cases.
uint64_t require_memory(const Model& model, Size size, const TechniqueInfo& technique, uint64_t budget_bytes,
                        uint64_t taken_bytes = 0);

/// An upper bound on a technique's own share. Throws Unsupported.
uint64_t technique_bytes(const Model& model, const TechniqueInfo& technique);

/// The share of the input, the target, and the effect's textures and buffers.
uint64_t shared_bytes(const Model& model, Size size);

/// One frame, by the wall clock.
double wall_frame_ms(const Scene& scene, const Technique& technique);

/// Climbs towards the workload through inputs an eighth of the next, and skips each case whose frame is predicted to
/// take over `limit_ms`. No step is drawn that is itself predicted to be over. That holds for the census of an
/// author's shaders too, whose draws this limits in `model`.
void skip_too_slow(Device& device, Model& model, const Assets& assets, const View& view, double limit_ms,
                   std::vector<Case>& cases, const BusyListener& busy);

}  // namespace gsb
