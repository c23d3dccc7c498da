// Proves that a vertex may skip the other iterations of its loop, whatever those carry from one to the next.
#pragma once

#include "bench/export/unity/edits.hpp"

namespace gsb::unity {

/// The analysis runs the written code for each slot, with all inputs, uniforms and textures unknown. Returns whether it
/// then gives the original's vertex, in every variant of rewrite.studies[number].
bool skipping_is_proved(const Rewrite& rewrite, size_t number, const Written& written);

}  // namespace gsb::unity
