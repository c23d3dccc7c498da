// Whether an effect's original draws what the capture that it came from drew.
#pragma once

#include "bench/measure/picture_check.hpp"
#include "impl/scene/scene.hpp"

namespace gsb {

struct Proof {
  uint64_t primitives = 0;
  uint64_t captured_primitives = 0;
  std::optional<PictureDifference> pixels{};  // if the capture has pictures, and the target is of their size
  uint64_t for_noise = 0;                     // see rounding.hpp
  Image picture{};
  Image difference{};

  /// The capture may be of another GPU, which filters textures and draws edges a little differently.
  [[nodiscard]] bool pictures_match() const {
    return !pixels || pixels->differing <= 2 + pixels->covered / 100 + for_noise;
  }
  [[nodiscard]] bool holds() const { return primitives == captured_primitives && pictures_match(); }
  /// "It emits 1,200 primitives, as in the capture, and ...".
  [[nodiscard]] std::string sentence() const;
};

/// The scene's effect has a capture.
Proof prove(Scene& scene);

/// What the capture has and the effect lacks, as a sentence; or nothing.
std::string unreproduced_sentence(const Capture& capture);

}  // namespace gsb
