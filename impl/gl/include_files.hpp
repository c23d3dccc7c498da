// Which file an #include names, and the reading of one shader's files within the limits.
#pragma once

#include "impl/base/files.hpp"
#include "impl/gl/glsl.hpp"

namespace gsb {

struct Include {
  /// `target` follows the word `include` in `line`. Throws InputError.
  Include(std::string_view target, const GlslLine& line);

  /// As it is spelt, and made normal.
  [[nodiscard]] fs::path path() const;
  [[nodiscard]] std::string file() const { return to_text(path().lexically_normal()); }

  std::string from;  // "FILE:LINE: ", to begin an error with
  std::string name;
  bool angled;  // file() is built in
  std::string includer;
};

class IncludeReader {
 public:
  explicit IncludeReader(ReadText read) : read_(std::move(read)) {}

  /// `depth` is 0 for the shader's first file. Throws InputError, which begins with `from`.
  std::string read(const std::string& file, bool built_in, size_t depth, const std::string& from);

 private:
  ReadText read_;
  uint64_t bytes_ = 0;
};

}  // namespace gsb
