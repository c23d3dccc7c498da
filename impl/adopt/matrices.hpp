// Guesses the matrices, so that the chain of them on the way to gl_Position applies the camera exactly once.
#pragma once

#include <nlohmann/json.hpp>

#include "impl/compiler/compiler.hpp"

namespace gsb {

struct MatrixGuesses {
  std::map<std::string, std::vector<Json>> choices;  // by the name in a manifest, the likeliest first
  int views = 0;                                     // how many layers or viewports an array of them serves
};

/// `position` is the variable that gets the mesh's positions, or is empty.
MatrixGuesses guess_matrices(const compiler::Compiled& compiled, const std::string& position);

}  // namespace gsb
