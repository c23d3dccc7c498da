// What the code does with each attribute and uniform, from which `new` guesses what to feed it.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace gsb::compiler {

/// A matrix that a vector is multiplied by.
struct Factor {
  std::string name;
  bool transposed = false;  // as it is in `vector * matrix`
  bool inverted = false;

  auto operator<=>(const Factor&) const = default;
};

/// In the order in which they apply.
using Chain = std::vector<Factor>;

struct Use {
  bool moves = false;  // gl_Position depends on it
  bool gates = false;  // whether something is emitted does
  bool divides = false;
  bool is_a_place = false;  // for some vertex, no other attribute has as straight a way
  bool has_own_w = false;   // its last component does one of those apart from the others
  uint32_t columns = 0;     // a bit for each column of a matrix on that way that it is, or that is fetched from it
  /// How far its way to gl_Position is from that of a point, which is only added to and transformed.
  uint32_t detour = 100;
  std::set<Chain> chains{};         // on that way
  std::set<std::string> scalers{};  // the uniforms that multiply or divide it there
};

struct Flow {
  bool is_known = false;
  std::map<std::string, Use> uses;  // by the name in a manifest; "" stands for constants and built-in inputs
  uint32_t vertices_read = 0;       // the last input vertex that is read, counted from 1
  uint32_t longest_strip = 0;
  uint32_t most_vertices = 0;  // 0 if the input or a uniform decides
};

}  // namespace gsb::compiler
