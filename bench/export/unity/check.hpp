// Holds a pass that was read back to its original, by drawing both. No form is taken on the strength of this alone.
#pragma once

#include "bench/export/unity/replay.hpp"

namespace gsb::unity {

/// Nothing if it emits the original's primitives with the original's values, and draws its picture. Otherwise how it
/// differs.
std::string difference_from_original(Scene& scene, const Replay& replay, const PassForm& form);

struct MaterialsCheck {
  size_t materials = 0;  // that were compared
  std::string difference{};
};

/// The primitives of a study's usual variant, which has a scene: at both ends of each property's range, and with its
/// own textures, white ones and black ones.
MaterialsCheck check_other_materials(const Asked& asked, const Rewrite& rewrite, size_t number, const ReadBack& read);

}  // namespace gsb::unity
