// The state that few effects have, as OpenGL's calls.
#pragma once

#include "impl/scene/scene.hpp"

namespace gsb {

std::vector<std::string> rare_state_lines(const Scene& scene);

}  // namespace gsb
