// A small picture of an effect, for its report.
#pragma once

#include "bench/measure/case.hpp"

namespace gsb {

/// As a data URL. `verified` is what `technique` drew of `scene`. A generated input that is larger than the effect's
/// default shows only as a blur, so the default is drawn in its place.
std::string thumbnail_url(const Scene& scene, const Assets& assets, const TechniqueInfo& technique,
                          const Image& verified);

}  // namespace gsb
