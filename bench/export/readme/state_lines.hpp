// The state that few effects set.
#pragma once

#include "bench/export/language/language.hpp"

namespace gsb {

/// Throws InputError for state that the language's API does not have.
void require_state_in(Language language, const RenderState& state);

/// As calls that the language's version of OpenGL has. For another API they are OpenGL's, less what its shaders see to.
std::vector<std::string> rare_state_lines(const Scene& scene, Language language);

}  // namespace gsb
