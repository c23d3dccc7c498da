// Makes a stage's loops end, and tell which would not have. On a GPU an endless loop resets the device.
#pragma once

#include "impl/compiler/front/source.hpp"
#include "impl/gl/glsl.hpp"

namespace gsb::compiler {

/// An invocation whose loops take more turns than this is endless. llvmpipe ends them in silence at 65,535.
constexpr uint32_t most_turns = 50'000;

/// A picture whose fragments take more than this in all is left unfinished.
constexpr uint32_t most_fragment_turns = 1U << 25;

/// The storage block of two words. The first is 0, or else 4 * LINE + STAGE of an endless loop, in the text that is
/// returned. The second counts the fragments' turns.
constexpr const char* watch_block = "GsbWatch";
constexpr uint32_t watch_binding = 7;

/// `upgraded` is preprocessed GLSL 4.50. Returns nothing if every loop counts up to a number.
Glsl with_loops_watched(const Glsl& upgraded, Stage stage);

/// The author's test, from such a line.
std::string watched_test(const std::string& line);

}  // namespace gsb::compiler
