// Whether an effect's geometry could be built once, and then drawn from any camera at any time.
#pragma once

#include "impl/scene/model.hpp"

namespace gsb {

/// True only if the positions before the camera's matrix, the varyings, and which primitives are emitted, depend on
/// neither the camera nor the time. False also where that cannot be shown.
bool is_still(const Model& model);

}  // namespace gsb
