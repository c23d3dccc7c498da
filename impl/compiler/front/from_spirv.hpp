// SPIRV-Cross: from SPIR-V, Vulkan's or OpenGL's, to GLSL 4.50 that OpenGL links as one program.
#pragma once

#include <cstdint>
#include <string_view>

#include "impl/compiler/front/source.hpp"
#include "impl/effect/authors_api.hpp"

namespace gsb::compiler {

bool is_spirv(std::string_view bytes);

/// The stages that a module has entry points for.
std::vector<Stage> stages_in_spirv(std::string_view bytes);

class SpirvToGlsl {
 public:
  /// Call it for each stage of a program. Throws InputError.
  std::string convert(const std::vector<uint32_t>& words, Stage stage, const Source& source);

  /// The specialisation constants of those stages, with the values that they got.
  std::map<std::string, double> constants;
  bool geometry_has_constants = false;

  /// Where each of their resources is bound, and each attribute, by the name that OpenGL knows it by.
  std::map<std::string, std::string> slots;
  DeclaredBindings bindings;

 private:
  /// What each name that the stages must agree on stands for.
  std::map<std::string, std::string> meanings_;
};

std::vector<uint32_t> spirv_words(std::string_view bytes);

}  // namespace gsb::compiler
