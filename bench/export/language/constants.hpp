// The values for which exported code is made, as constants that cannot be changed unnoticed.
#pragma once

#include "bench/export/language/language.hpp"

namespace gsb {

/// A translation's assumptions; or the parameters that are constants in the geometry of an effect in gsbench's format.
std::vector<Assumption> values_built_in(const Model& model);

/// Has each at the top of the shader, with a check that fails to compile once it is changed: the index buffers and the
/// counts would not follow.
Glsl with_checked_constants(Glsl shader, const std::vector<Assumption>& values, Language language);

}  // namespace gsb
