// One stage as an engine's loader is told to put it together.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "impl/base/input_files.hpp"

namespace gsb::compiler {

enum class Stage { Vertex, Geometry, Fragment, Compute };

/// Of a text. A file of GLSL may also be SPIR-V.
enum class SourceLanguage { Glsl, Hlsl, Unity };

/// Those that an author's program has.
constexpr std::array<const char*, 3> stage_names{"vertex", "geometry", "fragment"};

/// What the lines that a loader adds give as their file.
constexpr const char* loaders_file = "<the loader>";

struct Source {
  std::vector<std::string> files;  // joined in this order; or one of SPIR-V
  SharedFiles reader{};            // of those and their includes, unless they are all in memory
  std::map<std::string, std::string> defines{};
  std::set<std::string> undefined{};    // of HLSL: macros that stay out, even if gsbench would define them
  std::vector<std::string> preamble{};  // lines that come after those, and before the files
  std::vector<std::string> include_folders{};
  std::set<std::string> ignored{};  // directives that are for the engine's loader alone
  std::set<std::string> absent{};   // includes that are taken to be empty
  bool skips_missing = false;       // so is any that cannot be found
  std::string section{};            // "Text.GS", in a file that has several for this stage
  std::string version{};            // "330 core", in place of the files' own
  std::string entry{};              // if it is not `main`; in HLSL, if it is not to be found
  std::string layout{};             // the `layout` lines of a geometry shader whose application sets them by calls
  std::map<std::string, double> constants{};         // Vulkan's specialisation constants
  std::map<std::string, std::string> subroutines{};  // the function for each subroutine uniform, if not its first
  SourceLanguage language = SourceLanguage::Glsl;
  std::string pass{};                        // of a .shader or an .fx, if not the main one
  std::map<std::string, uint32_t> widths{};  // of attributes for which the mesh has fewer numbers than HLSL may declare
  std::string spirv{};                       // a file that another compiler has made of this stage's HLSL
  uint32_t first_instance = 0;               // of the draw, from which Vulkan's gl_InstanceIndex counts

  bool operator==(const Source&) const = default;
};

}  // namespace gsb::compiler
