// The author's files with as few changes as will do: no geometry stage, and a stand-in for its stream.
#pragma once

#include "bench/export/unity/forms.hpp"

namespace gsb::unity {

constexpr const char* stream_file = "GsbStream.hlsl";

/// Unity's variables that the script sets for a compute shader, each under "gsb" and its name.
const std::vector<std::string>& variables_of_script();

struct Written {
  std::map<std::string, std::string> files;    // by their paths in the folder
  std::map<std::string, std::string> shaders;  // the path of each, by the file that it was made from
  std::string compute;                         // if there is one

  /// The sources, with these files for the author's. They are not on a disk yet.
  [[nodiscard]] std::vector<compiler::Source> in_place_of(std::vector<compiler::Source> sources) const;
};

Written write_shaders(const Rewrite& rewrite);

}  // namespace gsb::unity
