// A uniform's initialiser as the numbers of its default, which glslang would drop in silence.
#pragma once

#include <string>
#include <vector>

namespace gsb::compiler::hlsl {

/// One number in GLSL for each component of `type`; or nothing, if `initialiser` is more than a list of numbers.
std::vector<std::string> default_numbers(const std::string& type, const std::string& initialiser);

}  // namespace gsb::compiler::hlsl
