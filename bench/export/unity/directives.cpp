#include "bench/export/unity/directives.hpp"

#include <fmt/format.h>

namespace gsb::unity {

Directive::Directive(const TokenText& text, size_t hash) : place(text.place(hash)), all{hash, hash + 1} {
  const auto belongs = [&](const Token& token, const Token& before) {
    const bool begins_another =
        token.text == "#" && token.line > before.line && !text.source[token.line - 1].text.ends_with('\\');
    return token.in_directive && !begins_another;
  };
  for (; all.end < text.tokens.size() && belongs(text.tokens[all.end], text.tokens[all.end - 1]); ++all.end) {
    const Token& token = text.tokens[all.end];
    const Token& before = text.tokens[all.end - 1];
    if (all.end == hash + 1) {
      name = token.text;
      continue;
    }
    const bool touches = token.line == before.line && token.column == before.column + before.text.size();
    rest += (touches || words.empty() ? "" : " ") + token.text;
    words.push_back(token.text);
  }
}

std::string Directive::condition() const {
  if (name == "ifdef" || name == "ifndef") return fmt::format("{}defined({})", name == "ifdef" ? "" : "!", rest);
  return name == "else" ? "" : rest;
}

void BracketDepth::pass(const Directive& directive) {
  if (directive.opens()) at_ifs_.push_back(now_);
  if (at_ifs_.empty()) return;
  if (directive.continues()) now_ = at_ifs_.back();
  if (directive.closes()) at_ifs_.pop_back();
}

void BracketDepth::pass(const Token& token) {
  const std::string& sign = token.text;
  if (sign == "{" || sign == "}") now_.first += sign == "{" ? 1 : -1;
  if (sign == "(" || sign == "[") ++now_.second;
  if (sign == ")" || sign == "]") --now_.second;
}

}  // namespace gsb::unity
