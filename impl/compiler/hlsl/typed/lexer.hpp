// Preprocessed HLSL as words, whole numbers and whole operators, read from first to last.
#pragma once

#include "impl/compiler/hlsl/typed/value.hpp"
#include "impl/gl/glsl.hpp"

namespace gsb::compiler::hlsl::typed {

/// A decimal, octal or hexadecimal literal, with any suffix.
std::optional<uint64_t> parse_integer(std::string_view literal);

class Lexer {
 public:
  explicit Lexer(const Glsl& text);

  /// Empty past the end.
  [[nodiscard]] const std::string& peek(size_t ahead = 0) const;
  [[nodiscard]] bool is_name(size_t ahead = 0) const;
  [[nodiscard]] bool is_number() const;
  /// The position in the text of the next token's line, and of the last one's.
  [[nodiscard]] size_t line() const;
  [[nodiscard]] size_t last_line() const;

  /// These throw InputError for what is not there.
  std::string take();
  std::string take_name();
  Value take_number();
  void expect(const std::string& token);
  /// A bracket with all that is in it, as text.
  std::string take_bracketed();
  /// Takes that token if it is the next.
  bool accept(const std::string& token);

  size_t position = 0;

 private:
  [[noreturn]] void fail_expecting(const std::string& what) const;

  std::vector<std::pair<std::string, size_t>> tokens_;  // each with its line
};

}  // namespace gsb::compiler::hlsl::typed
