// Guesses what the author's attributes and uniforms should get, from their usual names and types.
#pragma once

#include <nlohmann/json.hpp>

#include "impl/compiler/compiler.hpp"

namespace gsb {

struct Guesses {
  Json manifest = Json::object();  // all but "shaders"; what could not be guessed is "?"
  std::vector<std::pair<std::string, Json>> made;
};

Guesses guess_manifest(const compiler::Compiled& compiled);

}  // namespace gsb
