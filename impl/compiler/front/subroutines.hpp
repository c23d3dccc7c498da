// SPIR-V has no subroutines, so each subroutine uniform is fixed to one function, as it is for any one draw.
#pragma once

#include <map>

#include "impl/gl/glsl.hpp"

namespace gsb::compiler {

/// Rewrites preprocessed code, and returns the function for each uniform: the `chosen` one, or else the first that
/// fits. It leaves code with an array of such uniforms as it is. Throws InputError.
std::map<std::string, std::string> fix_subroutines(Glsl& text, const std::map<std::string, std::string>& chosen);

}  // namespace gsb::compiler
