// What a frame would save, in words.
#pragma once

#include "bench/report/conclude/frame.hpp"

namespace gsb {

std::string text_of(const FrameSaving& frame, const RunFacts& run);

}  // namespace gsb
