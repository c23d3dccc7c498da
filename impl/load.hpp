// Finds an effect by its name or its folder, whichever kind of manifest that has.
#pragma once

#include "impl/effect/effect.hpp"
#include "impl/own/sources.hpp"

namespace gsb {

/// A built-in name, or the path of a folder or of its effect.json. Throws InputError.
SharedEffect load_effect(const std::string& name_or_folder);

/// The same folder again, from what the first one's reader read. It opens no file.
SharedEffect load_effect_again(const std::string& origin, const std::string& name, const SharedFiles& files);

/// A manifest's "port": a folder in gsbench's format, or if there is none of that name, a built-in effect.
SharedEffect load_port(const std::string& name, const EffectFolder& folder);

/// The effect folders within a folder that is not one itself. Anything else stands for itself.
/// Throws InputError for a link to one elsewhere, unless the command line allows that.
std::vector<std::string> effects_in(const std::string& name_or_folder);

}  // namespace gsb
