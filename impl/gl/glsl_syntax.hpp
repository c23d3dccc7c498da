// The tokens and the top-level declarations of GLSL, as it is written: macros are not expanded, and both sides of an
// #if are read. That is enough to edit a shader in place; what its declarations mean is asked of the driver.
#pragma once

#include <optional>

#include "impl/gl/glsl.hpp"

namespace gsb {

struct Token {
  std::string text;  // a word, a number, or one other character
  size_t line = 0;   // positions in the source
  size_t column = 0;
  bool in_directive = false;

  [[nodiscard]] bool is_word() const;
};

/// Without comments.
std::vector<Token> tokenize(const Glsl& source);

/// Positions in the list of tokens.
struct TokenRange {
  size_t first = 0;
  size_t end = 0;
  [[nodiscard]] bool empty() const { return first == end; }
};

struct Declarator {
  size_t name = 0;
  TokenRange array;  // its brackets
  bool initialised = false;
};

struct Declaration {
  enum Kind { Variables, Function, Struct, Block, QualifiersOnly };
  Kind kind = Variables;
  TokenRange all;
  TokenRange qualifiers;          // with any layout(...)
  TokenRange type;                // for a struct or a block, its name
  TokenRange body;                // within the braces
  std::string storage;            // in, out, uniform, buffer, const, shared or nothing
  std::vector<Declarator> names;  // of a block: its instance, if any
  std::vector<Declaration> members;
};

class GlslSyntax {
 public:
  explicit GlslSyntax(Glsl text);

  /// The tokens with a space between words.
  [[nodiscard]] std::string spelt(TokenRange range) const;
  [[nodiscard]] const std::string& word(size_t token) const;
  /// "FILE:LINE".
  [[nodiscard]] std::string place(size_t token) const;
  /// Every name that a declaration brings into the global scope, as tokens.
  [[nodiscard]] static std::vector<size_t> declared_names(const Declaration& declaration);
  [[nodiscard]] const Declaration* find(const std::string& name) const;
  /// The token after the bracket that closes the one at `open`.
  [[nodiscard]] size_t past_bracket(size_t open) const;

  /// Edits take effect in edited(). They leave every line where it is.
  void replace(size_t token, std::string text) { edits_[token] = std::move(text); }
  void replace(TokenRange range, std::string text);
  [[nodiscard]] Glsl edited() const;

  const Glsl source;
  const std::vector<Token> tokens;
  std::vector<Declaration> declarations;

 private:
  [[nodiscard]] size_t next_code(size_t token) const;
  [[nodiscard]] std::vector<Declaration> parse(TokenRange range, int depth) const;
  [[nodiscard]] Declaration parse_one(size_t first, size_t end, int depth) const;

  std::map<size_t, std::string> edits_;
};

}  // namespace gsb
