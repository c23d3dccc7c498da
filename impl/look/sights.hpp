// The figures of a look, from the positions that were emitted and from the pixels.
#pragma once

#include <span>

#include "impl/look/look.hpp"
#include "impl/scene/camera.hpp"

namespace gsb {

/// `width` positions make a primitive, and `views` layers or viewports share them.
void read_positions(std::span<const glm::vec4> positions, size_t width, double views, Look& look);

/// Around nearly all of them, if it was this camera that put them into clip space.
std::optional<Ball> ball_around(std::span<const glm::vec4> positions, const FrameBlock& frame);

/// Nearly enough for their depths to fight, wherever they overlap.
bool lie_in_a_plane(std::span<const glm::vec4> positions);

void read_pixels(const std::vector<Layer>& background, const std::vector<Layer>& layers, bool has_colour, Look& look);

}  // namespace gsb
