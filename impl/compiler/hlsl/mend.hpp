// Leaves of a stage's text what its entry point reaches, with each global as a declaration of its own.
#pragma once

#include "impl/compiler/hlsl/signature.hpp"

namespace gsb::compiler::hlsl {

/// The function that takes the place of a stream's Append, and the struct of what it hands on.
constexpr const char* append_name = "hlsl_append";
constexpr const char* output_type = "HlslOutput";

struct Mended {
  std::set<std::string> members_named;                             // after a dot, in the code that is left
  bool casts_structs = false;                                      // so that it may read any member without naming it
  std::map<std::string, std::vector<std::string>> initial_values;  // of uniforms; glslang drops them in silence
};

/// Edits the unit. `properties` are the names of a Unity shader's.
Mended mend(Unit& unit, const Signature& entry, const std::set<std::string>& properties);

}  // namespace gsb::compiler::hlsl
