// All the stages of an author's program, in whatever dialect, as OpenGL GLSL and as modules.
#pragma once

#include <memory>

#include "impl/compiler/compiler.hpp"
#include "impl/compiler/front/module.hpp"

namespace gsb::compiler {

struct Program {
  std::vector<StageCode> codes;
  std::array<std::unique_ptr<Module>, 3> modules;  // none for a stage that glslang refuses
  bool geometry_has_constants = false;             // Vulkan's specialisation constants
  Aliases aliases;                                 // of the uniforms that the front end has renamed
};

/// Sets what `compiled` says of the files and their text. Throws InputError.
Program read_program(const Request& request, const ReadBytes& read, const Progress& progress, Compiled& compiled);

}  // namespace gsb::compiler
