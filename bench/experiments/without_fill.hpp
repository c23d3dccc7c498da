// Two other ways than a scissor to leave fill out, to hold "geometry alone" against.
#pragma once

#include "impl/techniques/technique.hpp"

namespace gsb {

enum class FillCut {
  Discarded,  // by rasterizer discard, before clipping and set-up
  Hidden,     // by a depth test that nothing passes, after set-up and rasterising
};

/// "discarded-" or "hidden-" and `name`, a technique with no dispatch. It differs from that only with geometry alone.
TechniqueInfo technique_without_fill(const std::string& name, FillCut cut);

}  // namespace gsb
