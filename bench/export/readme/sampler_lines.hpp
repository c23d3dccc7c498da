// A sampler's state in a README, in OpenGL's words for every API.
#pragma once

#include "impl/gl/textures.hpp"

namespace gsb {

/// One call of set_sampler for each parameter.
std::string sampler_lines(const std::string& texture, const gl::Sampling& sampling);

}  // namespace gsb
