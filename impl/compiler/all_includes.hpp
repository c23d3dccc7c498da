// Follows a stage's includes without the preprocessor, to find what any keyword or any device's macros may include.
#pragma once

#include "impl/compiler/front/include_place.hpp"
#include "impl/gl/include_files.hpp"

namespace gsb::compiler {

struct Included {
  Include include;
  size_t line;  // of the includer
  std::string file;
  IncludePlace place;
  bool is_unitys;  // the real one
};

/// Every #include that leads from the source's files to one of the user's, in any pass and whatever an #if says.
/// With `searches_above`, a folder above the shader's in which HLSL finds one is added to the source's.
/// A file that cannot be read is listed, and not followed. Throws InputError past the limits.
std::vector<Included> all_includes(Source& source, bool searches_above = false);

}  // namespace gsb::compiler
