// Reads what a manifest gives an attribute, a uniform or a buffer, and where it puts the input.
#pragma once

#include "impl/effect/effect.hpp"

namespace gsb {

const std::vector<std::string>& attribute_sources();
const std::vector<std::string>& uniform_sources();

/// `section` is "inputs", "uniforms" or "buffers". A file is only named, and a texture's keys are not read. Throws
/// InputError.
Feed read_feed(const JsonNode& node, const std::string& section, const std::vector<Parameter>& parameters);

/// The effect's feeds of that section.
Feeds& feeds_in(Effect& effect, const std::string& section);

/// The manifest's "scene".
Staging read_staging(const JsonNode& node, Axes axes);

}  // namespace gsb
