// The memory that a workload's textures, blocks and stored pictures take, known before any is inflated or made.
#pragma once

#include "impl/scene/model.hpp"
#include "impl/scene/recipe.hpp"

namespace gsb {

/// An upper bound, on the device and in the copies that the process keeps. The input and the target are not counted.
uint64_t data_bytes(const Model& model, const Assets& assets, ProgramCache& programs);

}  // namespace gsb
