// One stage's HLSL, with its includes or gsbench's stand-ins for Unity's, through the preprocessor.
#pragma once

#include <map>
#include <set>

#include "impl/compiler/front/source.hpp"
#include "impl/gl/glsl.hpp"

namespace gsb::compiler::hlsl {

/// What became of a program's includes.
struct FilesRead {
  std::set<std::string> stood_in{};              // Unity's, by the names that the author wrote
  std::map<std::string, std::string> missing{};  // that were skipped, each with its error
  std::set<std::string> tested_macros{};         // by the author's files
  std::set<std::string> defined_macros{};
  bool packs_rows = false;                                     // by the last #pragma pack_matrix
  std::set<std::pair<std::string, size_t>> row_major_lines{};  // under such a pragma, by file and number
};

/// `code` is the source's own text. Each line of the result knows where it came from. Throws InputError.
Glsl preprocess_stage(const Glsl& code, const Source& source, const ReadText& read, FilesRead& files);

}  // namespace gsb::compiler::hlsl
