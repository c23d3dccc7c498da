// Reads the manifest of an author's own vertex, geometry and fragment shader. docs/own-shaders.md has its keys.
#pragma once

#include "impl/effect/effect.hpp"
#include "impl/own/sources.hpp"

namespace gsb {

/// Loads what the manifest in `folder` names as its "port".
using LoadPort = std::function<SharedEffect(const std::string& name, const EffectFolder& folder)>;

/// Sets all of the effect but its name and origin; its files are those besides the manifest.
/// Its expansion is that for no device in particular, and for its default values. Throws InputError.
Effect load_own_effect(std::string_view manifest, const EffectFolder& folder, const LoadPort& load_port);

}  // namespace gsb
