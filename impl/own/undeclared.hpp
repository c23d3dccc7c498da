// The names that a compiler's errors call undeclared, which most often an engine's loader supplies.
#pragma once

#include <string>
#include <vector>

namespace gsb {

struct Undeclared {
  std::string name;
  std::string file;  // that uses it, if the error says
};

/// Each name once, in order. `errors` are glslang's or a driver's, with their places.
std::vector<Undeclared> undeclared_in(const std::string& errors);

/// `errors`, and how to supply those names.
std::string with_loader_hint(const std::string& errors);

}  // namespace gsb
