// Reads the manifest's "shaders": what an engine's loader would be told.
#pragma once

#include "impl/base/json.hpp"
#include "impl/compiler/front/source.hpp"

namespace gsb {

/// The folder of a manifest, and the reader of what that names.
struct EffectFolder {
  std::string path;  // ends in a slash, unless it is empty
  SharedFiles reader;

  /// A file or a folder that the manifest names.
  [[nodiscard]] std::string path_of(std::string name) const;
};

/// By stage. Throws InputError.
std::vector<compiler::Source> read_sources(const JsonNode& shaders, const EffectFolder& folder);

}  // namespace gsb
