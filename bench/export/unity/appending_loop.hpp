// Finds the loop of which a vertex might run only its own iteration. That it may is for `proof` to show.
#pragma once

#include <optional>

#include "impl/gl/token_text.hpp"

namespace gsb::unity {

/// A geometry function's one counted loop that appends.
struct AppendingLoop {
  std::string stream;
  size_t start_end = 0;             // the ; after the counter's first value
  size_t body_end = 0;              // its }
  size_t first = 0;                 // its `for`, or the attribute before that
  std::vector<TokenRange> carried;  // statements such as `sum += step;`, which the turns that are skipped must run too
  uint32_t within = 0;              // how many Appends are written in it
  uint32_t outside = 0;
};

/// `name` is the token of the function's name where it is defined.
std::optional<AppendingLoop> appending_loop(const TokenText& text, size_t name);

}  // namespace gsb::unity
