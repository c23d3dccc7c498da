// Chooses the sizes of a plan's inputs from the device's own speed.
#pragma once

#include "bench/run/worker.hpp"

namespace gsb {

/// Climbs each ladder that has no sizes yet, drawing a few frames at each rung, and keeps the rungs that choose_rungs
/// picks. Repeats each mesh likewise. `request` has the run's settings.
void fit_sizes(Plan& plan, Worker& worker, MeasureRequest request);

}  // namespace gsb
