// The parts of a manifest that give texels in their own format: a "texture", the "framebuffer" and the "capture".
#pragma once

#include "impl/own/data_files.hpp"

namespace gsb {

/// All of these throw InputError.
GivenTexture read_texture(const JsonNode& node, DataFiles& files);

void read_framebuffer(const JsonNode& node, DataFiles& files, Effect& effect);
/// The viewports and the scissor, which it has in pixels.
void place_viewports(const JsonNode& framebuffer, Size size, RenderState& state);

void read_capture(const JsonNode& node, DataFiles& files, Effect& effect);

}  // namespace gsb
