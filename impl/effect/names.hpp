// Keeps the names in an author's manifest apart from GLSL's and gsbench's own.
#pragma once

#include "impl/effect/effect.hpp"

namespace gsb {

/// Whether no variable can have this name, since it is a keyword or a type.
bool is_glsl_keyword(const std::string& name);

/// Whether it is one of the types and constants of the effect format.
bool is_interface_name(const std::string& name);

/// Why a manifest cannot give this name to a variable, or to a parameter; or nothing.
std::string fault_in_glsl_name(const std::string& name);
std::string fault_in_parameter_name(const std::string& name);

/// A parameter that is named like a function would hide it. Such a one gets another name in the GLSL.
void rename_hiding_parameters(Effect& effect);

}  // namespace gsb
