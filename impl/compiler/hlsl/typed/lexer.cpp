#include "impl/compiler/hlsl/typed/lexer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"

namespace gsb::compiler::hlsl::typed {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool starts_a_number(std::string_view text) {
  return !text.empty() && (is_digit(text[0]) || (text[0] == '.' && text.size() > 1 && is_digit(text[1])));
}

size_t past_any(std::string_view text, std::string_view characters, size_t from) {
  return std::min(text.find_first_not_of(characters, from), text.size());
}

size_t number_size(std::string_view text) {
  const auto at = [&](size_t i) { return i < text.size() ? text[i] : ' '; };
  if (text.starts_with("0x") || text.starts_with("0X")) return past_any(text, "0123456789abcdefABCDEFuUlL", 2);
  size_t end = past_any(text, decimal_digits, 0);
  for (const std::string_view infinity : {".#INF", ".INF"}) {  // glslang's preprocessor drops the #
    if (text.substr(end).starts_with(infinity)) return end + infinity.size();
  }
  if (at(end) == '.') end = past_any(text, decimal_digits, end + 1);
  const size_t exponent = end + (at(end + 1) == '+' || at(end + 1) == '-' ? 2 : 1);
  if ((at(end) == 'e' || at(end) == 'E') && is_digit(at(exponent))) end = past_any(text, decimal_digits, exponent);
  return past_any(text, "fFhHuUlL", end);
}

size_t token_size(std::string_view text) {
  static constexpr std::array<std::string_view, 21> signs{
      "<<=", ">>=", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "++",
      "--",  "+=",  "-=", "*=", "/=", "%=", "&=", "|=", "^=", "::"};
  if (starts_a_number(text)) return number_size(text);
  if (text[0] == '"') return std::min(text.find('"', 1), text.size() - 1) + 1;
  if (is_letter(text[0]))
    return static_cast<size_t>(std::ranges::find_if(text, [](char c) { return !is_letter(c) && !is_digit(c); }) -
                               text.begin());
  const auto* const sign = std::ranges::find_if(signs, [&](std::string_view each) { return text.starts_with(each); });
  return sign == signs.end() ? 1 : sign->size();
}

// As in C, one that is too large for an int is a uint.
Value integer_literal(const std::string& token) {
  const std::optional<uint64_t> number = parse_integer(token);
  if (!number || *number > std::numeric_limits<uint32_t>::max()) throw InputError("'{}' is no 32-bit integer", token);
  Value value = integer(0);
  value.number = static_cast<double>(*number);
  value.is_literal = token.find('u') == std::string::npos;
  const bool is_unsigned = *number > std::numeric_limits<int32_t>::max() || !value.is_literal;
  value.type.scalar = is_unsigned ? Scalar::Uint : Scalar::Int;
  value.text = fmt::format("{}{}", *number, is_unsigned ? "u" : "");
  return value;
}

Value real_literal(const std::string& token) {
  const Scalar scalar = token.ends_with('h') ? Scalar::Half : Scalar::Float;
  if (token.ends_with("inf")) return {.type = vector_of(scalar), .text = "1.#INF", .is_constant = true};
  const std::string digits = token.substr(0, token.find_last_not_of("fhl") + 1);
  const std::optional<double> number = parse_number(digits);
  if (!number) throw InputError("'{}' is no number that a float can hold", token);
  const Value literal = real(*number, token.ends_with('l') ? Scalar::Double : scalar);
  return digits == token ? literal : with_own_precision(literal);
}

}  // namespace

std::optional<uint64_t> parse_integer(std::string_view literal) {
  const bool is_hexadecimal = literal.starts_with("0x") || literal.starts_with("0X");
  const int base = is_hexadecimal ? 16 : (literal.starts_with('0') ? 8 : 10);
  const char* end = literal.data() + (literal.find_last_not_of("uUlL") + 1);
  uint64_t number = 0;
  const auto [stop, error] = std::from_chars(literal.data() + (is_hexadecimal ? 2 : 0), end, number, base);
  return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

Lexer::Lexer(const Glsl& text) {
  for (size_t line = 0; line < text.size(); ++line) {
    for (std::string_view rest = trim(text[line].text); !rest.empty();) {
      std::string token(rest.substr(0, token_size(rest)));
      rest = trim(rest.substr(token.size()));
      // The dot of `1.xxx` begins a swizzle.
      const bool is_swizzled = token.size() > 1 && token.ends_with('.') && !rest.empty() && is_letter(rest[0]);
      if (is_swizzled) token.pop_back();
      tokens_.emplace_back(token, line);
      if (is_swizzled) tokens_.emplace_back(".", line);
    }
  }
}

const std::string& Lexer::peek(size_t ahead) const {
  static const std::string none;
  return position + ahead < tokens_.size() ? tokens_[position + ahead].first : none;
}

bool Lexer::is_name(size_t ahead) const { return is_letter(peek(ahead)[0]); }
bool Lexer::is_number() const { return starts_a_number(peek()); }
size_t Lexer::line() const { return position < tokens_.size() ? tokens_[position].second : last_line(); }
size_t Lexer::last_line() const { return position > 0 ? tokens_[position - 1].second : 0; }

void Lexer::fail_expecting(const std::string& what) const {
  throw InputError("expected {} before {}", what, peek().empty() ? "the end" : "'" + peek() + "'");
}

std::string Lexer::take() {
  if (peek().empty()) fail_expecting("more");
  return tokens_[position++].first;
}

std::string Lexer::take_name() {
  if (!is_name()) fail_expecting("a name");
  return take();
}

Value Lexer::take_number() {
  const std::string token = lower(take());
  const bool is_integer = token.starts_with("0x") || token.find_first_of(".efh") == std::string::npos;
  return is_integer ? integer_literal(token) : real_literal(token);
}

void Lexer::expect(const std::string& token) {
  if (token == ">" && peek() == ">>") {  // the ends of two templates
    tokens_[position].first = ">";
    tokens_.insert(tokens_.begin() + static_cast<ptrdiff_t>(position), tokens_[position]);
  }
  if (!accept(token)) fail_expecting("'" + token + "'");
}

std::string Lexer::take_bracketed() {
  std::string text;
  for (int depth = 0; text.empty() || depth > 0;) {
    const std::string token = take();
    if (token == "(" || token == "[" || token == "{") ++depth;
    if (token == ")" || token == "]" || token == "}") --depth;
    text += token + " ";
  }
  return text;
}

bool Lexer::accept(const std::string& token) {
  if (peek() != token) return false;
  ++position;
  return true;
}

}  // namespace gsb::compiler::hlsl::typed
