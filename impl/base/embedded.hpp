// The built-in shaders, effects and suites, compiled into the executable by cmake/embed.cmake.
#pragma once

#include <map>
#include <string_view>

namespace gsb {

/// Contents by path in the source tree, such as "shaders/techniques/gs.geom.glsl".
const std::map<std::string_view, std::string_view>& embedded_files();

}  // namespace gsb
