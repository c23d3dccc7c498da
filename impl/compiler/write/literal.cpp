#include "impl/compiler/write/literal.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace gsb::compiler {
namespace {

std::string scalar_literal(char scalar, double number) {
  if (scalar == 'b') return number != 0 ? "true" : "false";
  if (scalar == 'i' && number == -0x1p31) return "int(0x80000000u)";
  if (scalar != 'f') return fmt::format("{}{}", static_cast<int64_t>(number), scalar == 'u' ? "u" : "");
  const auto real = static_cast<float>(number);
  if (!std::isfinite(real)) return fmt::format("uintBitsToFloat({:#x}u)", std::bit_cast<uint32_t>(real));
  const std::string text = fmt::format("{}", real);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

}  // namespace

std::string literal(Type type, const Numbers& numbers) {
  if (type.size() == 1) return scalar_literal(type.scalar, numbers[0]);
  const bool repeats = type.columns == 1 && std::ranges::count(numbers, numbers[0]) == std::ssize(numbers);
  std::string parts;
  for (size_t i = 0; i < (repeats ? 1 : numbers.size()); ++i)
    parts += (i > 0 ? ", " : "") + scalar_literal(type.scalar, numbers[i]);
  return fmt::format("{}({})", type.name(), parts);
}

}  // namespace gsb::compiler
