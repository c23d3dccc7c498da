// Which of a geometry shader's calls to emit make which corner, for code that runs the shader itself in another stage.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace gsb {

struct Emissions {
  uint32_t most_primitives = 0;  // of an invocation; 0 if that is not known
  // These are empty unless every strip is always the same or left out whole, and then so are all that follow it.
  uint32_t stride = 0;                        // a call's number is its invocation times this, plus its place in that
  std::vector<uint32_t> calls;                // for each corner, the first that makes it
  std::vector<std::vector<uint32_t>> strips;  // of corners
  std::vector<uint32_t> reads;                // the one input vertex that each corner needs; or nothing
  std::vector<uint32_t> runs;                 // how many calls in a row are made or left out together
};

}  // namespace gsb
