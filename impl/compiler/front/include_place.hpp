// One of the places in which GLSL or HLSL looks for an included file.
#pragma once

#include <optional>

#include "impl/compiler/front/source.hpp"
#include "impl/gl/glsl.hpp"

namespace gsb::compiler {

struct IncludePlace {
  fs::path folder;
  fs::path name;  // as the #include spells it
};

struct FoundFile {
  std::string file;
  IncludePlace place{};
};

enum class Spelling { Exact, AnyCase };

/// Also if the file cannot be read, so that reading it gives the error, and no other file is taken in its place.
std::optional<FoundFile> file_at(const IncludePlace& place, Spelling spelling, const Source& source,
                                 const ReadText& read);

}  // namespace gsb::compiler
