// Which stages one file holds.
#pragma once

#include <map>
#include <optional>

#include "impl/compiler/front/source.hpp"

namespace gsb {

struct FileStage {
  compiler::Stage stage = compiler::Stage::Vertex;
  bool has_main = true;   // or else it only has functions for another file of that stage
  std::string macro{};    // that chooses it, in a file of several
  std::string entry{};    // if that is not `main`
  std::string section{};  // if the file has several for this stage
};

/// With `named`, only that stage, which the user says that it holds. `sections` are those that the user
/// has chosen. Throws InputError.
std::vector<FileStage> stages_in_file(const std::string& file, const std::string& named,
                                      const std::map<compiler::Stage, std::string>& sections);

/// Of "VERTEX_SHADER" or "COMPILING_VS"; but not of "USE_GEOMETRY_SHADER" or "VERTEX_COLOURS".
std::optional<compiler::Stage> stage_of_macro(const std::string& macro);

}  // namespace gsb
