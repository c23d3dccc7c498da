// The whole words in a name, whatever its author's style.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gsb {

class Name {
 public:
  /// "u_modelViewMatrix", "uMVPMatrix" and "modelviewmatrix" all come apart; "vertex" has no "tex" in it.
  explicit Name(std::string_view identifier);

  /// "light|lamp pos|position" holds if it has a word of each group. A group after '!' must have none.
  [[nodiscard]] bool has(std::string_view pattern) const;

  std::vector<std::string> words;  // in lower case, without digits
};

}  // namespace gsb
