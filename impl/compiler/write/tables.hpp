// A table as GLSL: a formula where one gives the same numbers, since an array under a varying index is a read from
// memory on most GPUs.
#pragma once

#include <map>

#include "impl/compiler/graph/graph.hpp"

namespace gsb::compiler {

/// `index` is GLSL for an int, and binds as tightly as a name. So does the result.
std::optional<std::string> table_formula(Type type, const Numbers& rows, const std::string& index);

class Tables {
 public:
  /// The formula, or else a read of a constant array.
  std::string read(Type type, const Numbers& rows, const std::string& index);

  std::string declarations;

 private:
  std::map<std::string, std::string> names_;
};

}  // namespace gsb::compiler
