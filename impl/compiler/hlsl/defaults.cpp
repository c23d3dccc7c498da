#include "impl/compiler/hlsl/defaults.hpp"

#include <fmt/format.h>

#include <cmath>

#include "impl/base/error.hpp"
#include "impl/compiler/hlsl/typed/lexer.hpp"

namespace gsb::compiler::hlsl {
namespace {

// A number, or a constructor or a list in braces of such. Returns false for anything else.
bool add_default_numbers(typed::Lexer& lexer, typed::Scalar scalar, std::vector<double>& numbers, int depth) {
  constexpr int deepest = 8;
  const bool is_negative = lexer.accept("-");
  if (lexer.is_number()) {
    const std::optional<double> number = lexer.take_number().number;
    if (number) numbers.push_back(is_negative ? -*number : *number);
    return number.has_value();
  }
  if (is_negative || lexer.peek().empty() || depth == deepest) return false;
  const std::string first = lexer.take();
  if (first == "true" || first == "false") {
    numbers.push_back(first == "true" ? 1 : 0);
    return true;
  }
  const bool is_bracket = first == "(";
  const std::optional<typed::Type> type = typed::built_in_type(is_bracket ? lexer.peek() : first);
  if (type && type->scalar != scalar && !is_real(type->scalar)) return false;  // it would change them
  const size_t start = numbers.size();
  if (is_bracket && type && lexer.peek(1) == ")") {
    lexer.position += 2;
    if (!add_default_numbers(lexer, scalar, numbers, depth + 1)) return false;
  } else {
    if (first != "{" && !is_bracket && !(type && lexer.accept("("))) return false;
    const std::string closing = first == "{" ? "}" : ")";
    do {
      if (is_bracket) numbers.resize(start);  // the comma operator
      if (lexer.peek() != closing && !add_default_numbers(lexer, scalar, numbers, depth + 1)) return false;
    } while (lexer.accept(","));
    if (!lexer.accept(closing)) return false;
    if (is_bracket || !type) return true;
  }
  if (numbers.size() == start + 1) numbers.resize(start + type->components(), numbers.back());
  return numbers.size() == start + type->components();
}

}  // namespace

std::vector<std::string> default_numbers(const std::string& type, const std::string& initialiser) {
  const std::optional<typed::Type> whole = typed::built_in_type(type);
  typed::Lexer lexer({{initialiser, "", 0}});
  std::vector<double> numbers;
  try {
    if (!whole || whole->is_emulated_matrix() || !add_default_numbers(lexer, whole->scalar, numbers, 0) ||
        !lexer.peek().empty())
      return {};
  } catch (const InputError&) {
    return {};  // a bad number, which is refused with its line when the stage is read
  }
  if (numbers.size() == 1) numbers.resize(whole->components(), numbers[0]);
  if (numbers.size() < whole->components() || (whole->is_matrix() && numbers.size() > whole->components())) return {};
  std::vector<std::string> texts;
  for (const double number : std::span(numbers).first(whole->components())) {
    const bool is_integer = !is_real(whole->scalar) && number == std::trunc(number) && std::abs(number) < 0x1p32;
    texts.push_back(is_integer ? fmt::format("{:.0f}", number) : typed::real(number).text);
  }
  return texts;
}

}  // namespace gsb::compiler::hlsl
