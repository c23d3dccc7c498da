// Guesses what the author's attributes and uniforms should get: from what the code does, and then from their names.
#pragma once

#include "impl/compiler/compiler.hpp"
#include "impl/look/wake.hpp"

namespace gsb {

struct Guesses {
  Json manifest = Json::object();  // all but "shaders"; what could not be guessed is "?"
  std::vector<Knob> knobs;         // what else each entry might be
};

/// `compiled` is a survey. Nothing is guessed for what `supplied` feeds.
Guesses guess_manifest(const compiler::Compiled& compiled, const Effect& supplied);

/// Writes the knob's value into the manifest.
void choose(Json& manifest, const Knob& knob, const Json& value);

/// Writes the changes into the manifest. Returns lines that tell of them, and of what the effect depends on.
std::string choose(Json& manifest, const Woken& woken);

}  // namespace gsb
