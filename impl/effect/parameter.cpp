#include "impl/effect/parameter.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

// Takes out the error of binary fractions, so that 0.1 + 0.2 is the 0.3 that the user meant.
double tidy(double value) { return parse_number(fmt::format("{:.12g}", value)).value_or(value) + 0.0; }

double parse_quantity(const Parameter& parameter, std::string_view text) {
  std::string_view digits = text;
  double scale = 1;
  if (text.ends_with('k') || text.ends_with('K')) scale = 1e3;
  if (text.ends_with('M')) scale = 1e6;
  if (scale != 1) digits.remove_suffix(1);
  const double value = parse_number(digits).value_or(NAN) * scale;
  if (!std::isfinite(value)) throw InputError("{}: '{}' is not a number", parameter.name, text);
  return tidy(value);
}

double parse_single(const Parameter& parameter, const std::string& text) {
  if (parameter.type == ParameterType::Bool) {
    if (lower(text) == "true" || text == "1") return 1;
    if (lower(text) == "false" || text == "0") return 0;
    throw InputError("{}: '{}' is not true or false", parameter.name, text);
  }
  if (parameter.type == ParameterType::Choice) {
    const auto found = std::ranges::find(parameter.choices, text);
    if (found == parameter.choices.end()) throw InputError("{}", unknown_name(parameter.name, text, parameter.choices));
    return static_cast<double>(found - parameter.choices.begin());
  }
  const double value = parse_quantity(parameter, text);
  if (value < parameter.min || value > parameter.max) {
    throw InputError("{}={} is out of range: it takes {} to {}", parameter.name, text, parameter.min, parameter.max);
  }
  if (parameter.type == ParameterType::Int && value != std::floor(value)) {
    throw InputError("{}={} is not a whole number", parameter.name, text);
  }
  return value;
}

void append_value(const Parameter& parameter, double value, std::vector<double>& values) {
  if (values.size() == bounds::workloads) {
    throw InputError("{}: the sweep is over the limit of {} workloads", parameter.name, with_commas(bounds::workloads));
  }
  values.push_back(value);
}

void append_range(const Parameter& parameter, const std::string& text, std::vector<double>& values) {
  const std::vector<std::string> parts = split(text, ':');
  if (parts.size() != 3 || !(parts[2].starts_with('x') || parts[2].starts_with('+'))) {
    throw InputError("{}: '{}' is not a range; write FROM:TO:xFACTOR or FROM:TO:+STEP", parameter.name, text);
  }
  const double from = parse_single(parameter, parts[0]);
  const double to = parse_single(parameter, parts[1]);
  const double step = parse_quantity(parameter, parts[2].substr(1));
  const bool geometric = parts[2].starts_with('x');
  if (from > to || (geometric ? step <= 1 || from <= 0 : step <= 0)) {
    throw InputError("{}: the range '{}' does not climb from its start to its end", parameter.name, text);
  }
  for (int i = 0;; ++i) {
    double value = tidy(geometric ? from * std::pow(step, i) : from + step * i);
    if (!geometric && i > 0 && std::abs(value) < step * 1e-9) value = 0;
    if (value > to) return;
    append_value(parameter, parameter.type == ParameterType::Int ? std::round(value) : value, values);
  }
}

}  // namespace

const std::vector<std::string>& parameter_type_names() {
  static const std::vector<std::string> names{"float", "int", "bool", "choice"};
  return names;
}

std::vector<double> parse_values(const Parameter& parameter, const std::string& text) {
  const bool numeric = parameter.type == ParameterType::Float || parameter.type == ParameterType::Int;
  std::vector<double> values;
  for (const std::string& item : split(text, ',')) {
    if (numeric && !values.empty() && item.size() == 3 && item[0] == '0' &&
        item.find_first_not_of("0123456789") == std::string::npos) {
      throw InputError("{}: '{}' has commas, which separate values; write 1000 or 1k for a thousand", parameter.name,
                       text);
    }
    if (numeric && item.find(':') != std::string::npos) {
      append_range(parameter, item, values);
    } else {
      append_value(parameter, parse_single(parameter, item), values);
    }
  }
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

Json value_to_json(const Parameter& parameter, double value) {
  switch (parameter.type) {
    case ParameterType::Int: return static_cast<int64_t>(value);
    case ParameterType::Bool: return value != 0;
    case ParameterType::Choice: return parameter.choices.at(static_cast<size_t>(value));
    default: return value;
  }
}

std::string spell_value(const Parameter& parameter, double value) {
  if (parameter.type == ParameterType::Float) return fmt::format("{}", value);
  const Json json = value_to_json(parameter, value);
  return json.is_string() ? json.get<std::string>() : json.dump();
}

}  // namespace gsb
