#include "impl/compiler/hlsl/shaderlab_tokens.hpp"

#include <algorithm>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"

namespace gsb::compiler::hlsl {
namespace {

bool is_of_a_lab_word(char c) {
  return c == '_' || c == '.' || c == '-' || c == '+' || (c >= '0' && c <= '9') || ((c | 32) >= 'a' && (c | 32) <= 'z');
}

}  // namespace

LabTokens::LabTokens(std::string_view text, std::string file) : text_(text), file_(std::move(file)) { read_ahead(); }

void LabTokens::skip_blanks() {
  while (at_ < text_.size()) {
    const std::string_view pair = text_.substr(at_, 2);
    if (pair == "//") {
      at_ = std::min(text_.find('\n', at_), text_.size());
    } else if (pair == "/*") {
      at_ = std::min(text_.find("*/", at_ + 2), text_.size() - 2) + 2;
    } else if (text_[at_] <= ' ' || (text_[at_] & 0x80) != 0) {
      ++at_;
    } else {
      return;
    }
  }
}

void LabTokens::read_until(LabToken::Kind kind, std::string_view closing) {
  size_t end = text_.find(closing, at_ + 1);
  // In East Asian code pages a letter's second byte may be a ], as in [Header(...)].
  while (kind == LabToken::Attribute && end != std::string_view::npos && (text_[end - 1] & 0x80) != 0 &&
         text_.substr(at_, end - at_).find('(') != std::string_view::npos)
    end = text_.find(closing, end + 1);
  if (end == std::string_view::npos) fail(fmt::format("this {} has no {} after it", text_[at_], closing));
  ahead_ = {kind, std::string(text_.substr(at_ + 1, end - at_ - 1)), {at_ + 1, end}};
  at_ = end + 1;
}

void LabTokens::read_code(const std::string& opening) {
  const std::string language = opening.substr(0, opening.size() - 7);
  const std::string closing = "END" + language;
  const size_t begin = at_;
  for (skip_blanks(); !text_.substr(at_).starts_with(closing); skip_blanks()) {
    if (at_ == text_.size()) fail(fmt::format("this {} has no {}", opening, closing));
    const bool is_word = is_of_a_lab_word(text_[at_++]);
    while (is_word && at_ < text_.size() && is_of_a_lab_word(text_[at_])) ++at_;
  }
  ahead_ = {opening.ends_with("PROGRAM") ? LabToken::Program : LabToken::Shared, language, {begin, at_}};
  at_ += closing.size();
}

void LabTokens::read_ahead() {
  if (is_at("properties") && properties_depth_ < 0) properties_depth_ = depth_;
  skip_blanks();
  line_ += static_cast<size_t>(std::ranges::count(text_.substr(counted_, at_ - counted_), '\n'));
  const size_t begin = counted_ = at_;
  ahead_ = {};
  if (at_ == text_.size()) return;
  const char first = text_[at_];
  if (first == '"') return read_until(LabToken::Text, "\"");
  if (first == '[' && properties_depth_ >= 0) return read_until(LabToken::Attribute, "]");
  depth_ += first == '{' ? 1 : (first == '}' ? -1 : 0);
  if (depth_ <= properties_depth_) properties_depth_ = -1;
  for (++at_; is_of_a_lab_word(first) && at_ < text_.size() && is_of_a_lab_word(text_[at_]);) ++at_;
  const std::string word(text_.substr(begin, at_ - begin));
  ahead_ = {is_of_a_lab_word(first) ? LabToken::Word : LabToken::Sign, word, {begin, at_}};
  for (const std::string language : {"CG", "HLSL", "GLSL"}) {
    if (word == language + "PROGRAM" || word == language + "INCLUDE") read_code(word);
  }
}

LabToken LabTokens::next() {
  if (ahead_.kind == LabToken::End) fail("the file ends before its last }");
  LabToken token = ahead_;
  read_ahead();
  return token;
}

LabToken LabTokens::take(LabToken::Kind kind, const std::string& what) {
  if (ahead_.kind != kind) fail("expected " + what);
  return next();
}

bool LabTokens::is_at(const std::string& word) const {
  return (ahead_.kind == LabToken::Word || ahead_.kind == LabToken::Sign) && lower(ahead_.text) == word;
}

bool LabTokens::accept(const std::string& word) {
  if (!is_at(word)) return false;
  next();
  return true;
}

void LabTokens::expect(const std::string& word) {
  if (!accept(word)) fail(fmt::format("expected '{}'", word));
}

void LabTokens::skip_block() {
  expect("{");
  for (int open = 1; open > 0; next()) open += is_at("{") ? 1 : (is_at("}") ? -1 : 0);
}

std::string LabTokens::place() const { return fmt::format("{}:{}", file_, line_); }

void LabTokens::fail(const std::string& problem) const { throw InputError("{}: {}", place(), problem); }

}  // namespace gsb::compiler::hlsl
