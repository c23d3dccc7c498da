// Stand-ins for the techniques on a device that is far faster than any here, to measure what a run costs the host.
#pragma once

#include "impl/techniques/technique.hpp"

namespace gsb {

/// "fast-NAME" builds all that the technique does, and then only waits as long as that device would draw.
TechniqueInfo fast_technique(const std::string& name);

}  // namespace gsb
