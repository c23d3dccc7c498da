// The state that few effects have, as OpenGL's calls.
#pragma once

#include "impl/scene/scene.hpp"

namespace gsb {

/// Without `for_opengl`, only what another API's code does not see to itself.
std::vector<std::string> rare_state_lines(const Scene& scene, bool for_opengl);

}  // namespace gsb
