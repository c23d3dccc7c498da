// The preprocessor's directives among the tokens of a text that has not been through it.
#pragma once

#include "impl/gl/token_text.hpp"

namespace gsb::unity {

struct Directive {
  /// `hash` is the token of its #.
  Directive(const TokenText& text, size_t hash);

  [[nodiscard]] bool opens() const { return name.starts_with("if"); }
  [[nodiscard]] bool continues() const { return name == "elif" || name == "else"; }
  [[nodiscard]] bool closes() const { return name == "endif"; }
  /// As an #if would have it, also for an #ifdef. Nothing for an #else.
  [[nodiscard]] std::string condition() const;

  std::string name;
  std::string place;  // "FILE:LINE"
  TokenRange all;
  std::vector<std::string> words;  // the tokens after its name
  std::string rest;                // the same, as they are written
};

/// How deep in brackets a token lies. Each branch of an #if begins at the depth at which the first did.
class BracketDepth {
 public:
  void pass(const Directive& directive);
  void pass(const Token& token);

  [[nodiscard]] int braces() const { return now_.first; }
  [[nodiscard]] bool is_top_level() const { return now_.first <= 0 && now_.second <= 0; }

 private:
  std::pair<int, int> now_;  // of braces, and of the other brackets
  std::vector<std::pair<int, int>> at_ifs_;
};

}  // namespace gsb::unity
