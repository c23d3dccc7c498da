// Puts what a manifest has of a framebuffer's contents into a target.
#pragma once

#include "impl/effect/framebuffer.hpp"
#include "impl/gl/program.hpp"
#include "impl/gl/target.hpp"

namespace gsb {

/// What the contents lack stays as it is. A target of another size gets the nearest pixels.
void paint(const Target& target, const Framebuffer& framebuffer, const Contents& contents, ProgramCache& programs);

}  // namespace gsb
