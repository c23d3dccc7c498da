// glslang: from one of the author's files to SPIR-V. It alone evaluates #if, and says what the text means.
#pragma once

#include <map>
#include <set>

#include "impl/gl/glsl.hpp"

namespace gsb::compiler {

enum class Stage { Vertex, Geometry, Fragment };

/// Whether the device defines a macro of its own, such as an extension's. Any other is as glslang has it.
using Macros = std::map<std::string, bool>;

struct StageCode {
  /// The author's text, in which each #include that is reached has become its file. This is what the driver gets.
  Glsl text;
  /// The device's macros that the files may test.
  std::set<std::string> device_macros;
  std::string preprocessed;
  std::vector<uint32_t> spirv;  // whose line numbers are those of `text`
  std::string errors;           // if there is none
};

/// Throws InputError for an #include that cannot be followed.
StageCode compile_stage(const std::string& file, Stage stage, const Macros& macros, const ReadText& read);

/// For a geometry shader that glslang refuses but a driver may take: an empty one with its `layout` lines.
std::vector<uint32_t> compile_layout_alone(const StageCode& geometry);

}  // namespace gsb::compiler
