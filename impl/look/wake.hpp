// Finds values at which an effect that is at rest shows.
#pragma once

#include "impl/look/stand_ins.hpp"
#include "impl/look/tune.hpp"

namespace gsb {

/// Of one entry of a manifest, as Looker::set names it.
struct Adjustment {  // NOLINT(bugprone-exception-escape): an empty Json does not throw
  std::string section;
  std::string name;
  Json value;
  std::string otherwise;  // "nothing is emitted"

  /// "Chose time = 0.6, since otherwise nothing is emitted."
  [[nodiscard]] std::string sentence() const;
};

struct Woken {
  std::vector<Adjustment> changes;
  Dependence dependence;  // after them
};

/// For `run`: it changes only the time and the textures that nobody has asked for.
Woken wake_unasked(Device& device, const Model& model, const Assets& assets, bool time_is_asked);

/// For `new`, where all is a guess: `tune`, with the effect awake. It also changes a material's properties, which
/// `parameters` has. `choices` gets each knob's value, over which the changes win.
Woken tune_awake(Looker& looker, const std::vector<Parameter>& parameters, const std::vector<Knob>& knobs,
                 std::vector<Json>& choices);

}  // namespace gsb
