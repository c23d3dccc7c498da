// Finds the shaders that a .shader names in a UsePass or a Fallback. Unity knows them by name, wherever they lie.
#pragma once

#include "impl/compiler/front/source.hpp"
#include "impl/compiler/hlsl/shaderlab.hpp"

namespace gsb::compiler::hlsl {

struct UsedShaders {
  std::vector<ShaderLab> with_geometry;  // through which the shader gets a geometry stage
  std::vector<std::string> other_files;  // that it uses
  std::set<std::string> missing;         // the titles of uses that were not found, and are not of Unity's own shaders
};

/// Looks among the .shader files in `folder` and below it, and goes on to those that they use.
UsedShaders find_used_shaders(const ShaderLab& shader, const fs::path& folder, InputFiles& reader);

/// Likewise for `new`, in the Assets folder that the source lies in, or else in its own. They are as it is, but for the
/// file.
std::vector<Source> sources_used_in_project(const Source& source);

}  // namespace gsb::compiler::hlsl
