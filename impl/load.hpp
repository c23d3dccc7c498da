// Finds an effect by its name or its folder, whichever kind of manifest that has.
#pragma once

#include "impl/effect/effect.hpp"

namespace gsb {

/// A built-in name, or the path of a folder or of its effect.json. Throws InputError.
SharedEffect load_effect(const std::string& name_or_folder);

/// The effect folders within a folder that is not one itself. Anything else stands for itself.
std::vector<std::string> effects_in(const std::string& name_or_folder);

}  // namespace gsb
