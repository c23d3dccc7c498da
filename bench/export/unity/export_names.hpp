// The names that an export brings into a Unity project. They depend only on the original's file name and Shader name,
// so they outlast edits to it, and differ from those of any other shader's export.
#pragma once

#include "impl/compiler/hlsl/shaderlab.hpp"

namespace gsb::unity {

struct ExportNames {
  explicit ExportNames(const compiler::hlsl::ShaderLab& shader);

  std::string id;             // "Grass_1a2b3c4d": an identifier in C#, and fit for a file's name
  std::string component;      // "GrassDrawer", which is in the namespace Gsbench.ID
  std::string shader_suffix;  // " (no GS)", for the end of the Shader's name
  std::string used_suffix;    // the same, for the copy of a shader that it uses
};

}  // namespace gsb::unity
