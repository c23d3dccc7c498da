#include "impl/compiler/write/tables.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "impl/compiler/write/literal.hpp"

namespace gsb::compiler {
namespace {

// Without rows that only repeat their neighbour, or the start of the table.
void shorten(Numbers& rows, size_t width, std::string& index) {
  const auto holds = [&](const std::function<size_t(size_t)>& same_as) {
    for (size_t i = 0; i < rows.size(); ++i) {
      if (rows[i] != rows[same_as(i / width) * width + i % width]) return false;
    }
    return true;
  };
  size_t run = rows.size() / width;
  while (!holds([&](size_t row) { return row - row % run; })) --run;
  Numbers firsts;
  for (size_t i = 0; i < rows.size(); ++i) {
    if (i / width % run == 0) firsts.push_back(rows[i]);
  }
  rows = firsts;
  size_t period = 1;
  while (!holds([&](size_t row) { return row % period; })) ++period;
  if (run > 1)
    index = std::has_single_bit(run) ? fmt::format("({} >> {})", index, std::countr_zero(run))
                                     : fmt::format("int(uint({}) / {}u)", index, run);
  if (period < rows.size() / width)
    index = std::has_single_bit(period) ? fmt::format("({} & {})", index, period - 1)
                                        : fmt::format("int(uint({}) % {}u)", index, period);
  rows.resize(period * width);
}

std::optional<std::string> as_steps(Type type, const Numbers& column, const std::string& index) {
  if (type.scalar == 'b' || (type.scalar != 'f' && std::abs(column[0]) + std::abs(column.back()) > 1e9))
    return std::nullopt;
  const double step = column[1] - column[0];
  const auto rounded = [&](double number) { return type.scalar == 'f' ? static_cast<float>(number) : number; };
  const auto fits = [&](const std::function<double(double)>& formula) {
    double row = 0;
    // Whether or not a device fuses the product with the sum.
    return std::ranges::all_of(column, [&](double number) {
      const double part = formula(row++);
      return number == rounded(column[0] + rounded(part)) && number == rounded(column[0] + part);
    });
  };
  std::string text = type.scalar == 'i' ? index : fmt::format("{}({})", type.name(), index);
  if (fits([&](double row) { return row * rounded(step); }) && (step > 0 || type.scalar != 'u')) {
    if (step != 1) text = fmt::format("({} * {})", text, literal(type, {step}));
  } else if (const double parts = std::round(1 / step);
             type.scalar == 'f' && fits([&](double row) { return row / parts; })) {
    text = fmt::format("({} / {})", text, literal(type, {parts}));
  } else {
    return std::nullopt;
  }
  return column[0] == 0 ? text : fmt::format("({} + {})", text, literal(type, {column[0]}));
}

// A few bits for each row, in one word: the number itself, or its place among the few that there are.
std::optional<std::string> as_bits(Type type, const Numbers& column, const std::string& index) {
  const std::set<double> values(column.begin(), column.end());
  const bool is_itself = type.scalar == 'i' && *values.begin() >= 0 && *values.rbegin() < 16;
  const auto bits =
      static_cast<size_t>(std::bit_width(is_itself ? static_cast<size_t>(*values.rbegin()) : values.size() - 1));
  if (bits * column.size() > 32 || (!is_itself && values.size() > 4)) return std::nullopt;
  uint32_t word = 0;
  for (size_t i = 0; i < column.size(); ++i) {
    const auto place = static_cast<double>(std::distance(values.begin(), values.find(column[i])));
    word |= static_cast<uint32_t>(is_itself ? column[i] : place) << (i * bits);
  }
  const std::string code =
      fmt::format("({:#x}u >> {}{} & {}u)", word, bits > 1 ? fmt::format("{} * ", bits) : "", index, (1U << bits) - 1);
  if (is_itself) return "int" + code;
  std::string text;
  size_t place = 0;
  for (const double value : values) {
    text += ++place < values.size() ? fmt::format("{} == {}u ? {} : ", code, place - 1, literal(type, {value}))
                                    : literal(type, {value});
  }
  return "(" + text + ")";
}

std::optional<std::string> column_formula(Type type, Numbers column, std::string index) {
  shorten(column, 1, index);
  if (column.size() == 1) return column[0] < 0 ? "(" + literal(type, column) + ")" : literal(type, column);
  const std::optional<std::string> steps = as_steps(type, column, index);
  return steps ? steps : as_bits(type, column, index);
}

}  // namespace

std::optional<std::string> table_formula(Type type, const Numbers& rows, const std::string& index) {
  std::string parts;
  for (size_t component = 0; component < type.size(); ++component) {
    Numbers column;
    for (size_t i = component; i < rows.size(); i += type.size()) column.push_back(rows[i]);
    const std::optional<std::string> formula = column_formula({type.scalar}, column, index);
    if (!formula) return std::nullopt;
    parts += (component > 0 ? ", " : "") + *formula;
  }
  return type.size() == 1 ? parts : fmt::format("{}({})", type.name(), parts);
}

std::string Tables::read(Type type, const Numbers& rows, const std::string& index) {
  if (const std::optional<std::string> formula = table_formula(type, rows, index)) return *formula;
  Numbers kept = rows;
  std::string row = index;
  shorten(kept, type.size(), row);
  std::string list;
  size_t line_start = 0;
  for (auto first = kept.begin(); first != kept.end(); first += type.size()) {
    const std::string item = literal(type, {first, first + type.size()});
    const bool breaks = list.empty() || list.size() - line_start + item.size() > 110;
    list += list.empty() ? "" : ",";
    if (breaks) line_start = list.size();
    list += (breaks ? "\n    " : " ") + item;
  }
  const auto [name, is_new] = names_.try_emplace(type.name() + list, fmt::format("gsb_table{}", names_.size()));
  if (is_new)
    declarations +=
        fmt::format("const {0} {1}[{2}] = {0}[]({3});\n", type.name(), name->second, kept.size() / type.size(), list);
  return fmt::format("{}[{}]", name->second, row);
}

}  // namespace gsb::compiler
