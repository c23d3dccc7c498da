// Reads the manifest's "shaders": what an engine's loader would be told.
#pragma once

#include "impl/base/json.hpp"
#include "impl/compiler/front/source.hpp"

namespace gsb {

/// A file that a manifest in `folder` names.
std::string path_in(const std::string& folder, std::string name);

/// By stage. Throws InputError.
std::vector<compiler::Source> read_sources(const JsonNode& shaders, const std::string& folder);

}  // namespace gsb
