// The numbers that a feed stands for in a uniform or a buffer.
#pragma once

#include "impl/effect/effect.hpp"
#include "impl/gl/reflection.hpp"
#include "impl/scene/camera.hpp"

namespace gsb {

/// Null if there is none. A block's member is named "Block.member", whether or not the block has an instance.
const Feed* feed_for(const Feeds& feeds, const gl::Resource& variable, const std::vector<gl::Resource>& blocks);

/// Every component of every element, column by column. An array of no fixed length gets as many as the feed has.
/// Throws InputError if the feed does not fit.
std::vector<double> numbers_for(const Feed& feed, const gl::Resource& variable, const FrameBlock& frame,
                                const Values& values);

}  // namespace gsb
