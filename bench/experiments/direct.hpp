// Single-purpose versions of three effects under the four default techniques, to hold the generated shaders against.
#pragma once

#include "impl/techniques/technique.hpp"

namespace gsb {

/// "direct-" and `technique`: gs, compute, pulling or instanced. It draws billboard, pyramid or dissolve, with the
/// default constants and an input that fits one storage block.
TechniqueInfo direct_technique(const std::string& technique);

}  // namespace gsb
