// Whether a look shows what any application would draw.
#pragma once

#include "impl/look/look.hpp"

namespace gsb {

/// "the geometry shader emits nothing"; or nothing, if the picture may well be right.
std::string doubt_in(const Look& look, const Effect& effect);

/// Those doubts that need no picture.
std::string geometry_doubt_in(const Look& look, const Effect& effect);

/// Those doubts that hold for an input of any size: that most of it never reaches the screen.
std::string loss_in(const Look& look, const Effect& effect);

/// "2,000 triangles from 1,000 points, all in view, on 61% of the picture".
std::string describe(const Look& look, const Effect& effect);

/// By how many factors of ten the value misses the range, up to 4.
double tens_outside(double value, double least, double most);

/// 0 for what looks ordinary, and about 1 for each factor of ten that it is off by. These lead a search.
double geometry_fault(const Look& look, const Effect& effect);
double shading_fault(const Look& look, const Effect& effect);

/// A manifest's "state", which may be empty, for the effect as it was tuned: a picture that is partly transparent is
/// meant to be blended.
Json state_suggested_by(const Look& look, const Effect& effect);

/// Absurd overdraw may take a software renderer minutes.
bool is_quick_to_draw(const Look& look, const Effect& effect);

/// With the picture, if that is quick to draw.
Look quick_look(Looker& looker);

}  // namespace gsb
