// The author's uniforms and outputs, declared again as they were, so that they still link with the fragment shader.
#pragma once

#include <map>
#include <set>

#include "impl/compiler/compiler.hpp"
#include "impl/compiler/front/module.hpp"

namespace gsb::compiler {

/// What a fragment shader reads in place of gl_PrimitiveID, which only a geometry shader can set.
constexpr const char* primitive_id_varying = "gsb_primitive_id";

/// "flat ", "noperspective centroid " and the like.
std::string interpolation_of(const cross::Bitset& decorations);

/// All that comes before the variable's name.
std::string declare_output(Module& module, uint32_t variable);

/// Gives the two stages' uniforms one scope, which they share with the outputs and with gsbench's own code: renames
/// them in the modules where they must be, and sets the expansion's `resources` and `renames` and the aliases.
/// Returns the names of the structs that it declares.
std::set<std::string> share_resources(Module& vertex, Module& geometry, const Module* fragment, Compiled& compiled);

/// The name in the manifest of what share_resources may have renamed.
std::string unmarked_name(const std::string& name, const std::map<std::string, std::string>& aliases);

}  // namespace gsb::compiler
