// glslang: from one stage's files to SPIR-V. It alone evaluates #if, and says what the text means.
#pragma once

#include <map>
#include <set>

#include "impl/compiler/front/source.hpp"
#include "impl/gl/glsl.hpp"

namespace gsb::compiler {

/// Whether the device defines a macro of its own, such as an extension's. Any other is as glslang has it.
using Macros = std::map<std::string, bool>;

struct StageCode {
  /// The author's text, put together as the loader would. This is what a driver gets first.
  Glsl text;
  /// The device's macros that the files may test.
  std::set<std::string> device_macros{};
  std::set<std::string> tested_macros{};
  std::set<std::string> defined_macros{};
  std::set<std::string> foreign_directives{};
  std::map<std::string, std::string> missing_includes{};
  std::map<std::string, std::string> subroutines{};  // the function that `upgraded` calls for each
  Glsl expanded{};                                   // preprocessed, from the #version line on
  Glsl upgraded{};                                   // that, as core GLSL 4.50
  std::string why_upgrade{};                         // if no driver can be given `text`
  bool is_vulkans = false;                           // and so is its SPIR-V
  std::vector<uint32_t> spirv{};
  bool is_of_upgraded = false;  // its line numbers are those of `upgraded`, not of `text`
  std::string errors{};         // if there is none
};

/// Throws InputError for an #include that cannot be followed.
StageCode compile_stage(const Source& source, Stage stage, const Macros& macros, const ReadText& read);

/// The stage again, by Vulkan's rules.
StageCode compile_for_vulkan(StageCode code, Stage stage);

/// For a geometry shader that glslang refuses but a driver may take: an empty one with its `layout` lines.
std::vector<uint32_t> compile_layout_alone(const StageCode& geometry);

}  // namespace gsb::compiler
