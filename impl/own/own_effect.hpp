// Reads the manifest of an author's own vertex, geometry and fragment shader. docs/own-shaders.md has its keys.
#pragma once

#include "impl/effect/effect.hpp"

namespace gsb {

using LoadEffect = std::function<SharedEffect(const std::string& folder)>;

/// `folder` ends in a slash. Sets all of the effect but its name and origin; its files are those besides the manifest.
/// Its expansion is that for no device in particular, and for its default values. Throws InputError.
Effect load_own_effect(std::string_view manifest, const std::string& folder, const LoadEffect& load_port);

}  // namespace gsb
