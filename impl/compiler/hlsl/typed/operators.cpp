#include "impl/compiler/hlsl/typed/operators.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "impl/base/error.hpp"
#include "impl/compiler/hlsl/typed/conversions.hpp"

namespace gsb::compiler::hlsl::typed {
namespace {

constexpr int assignment_precedence = 1;

constexpr int shift_mask = 31;

bool is_logical(const std::string& sign) { return sign == "&&" || sign == "||"; }
bool is_shift(const std::string& sign) { return sign == "<<" || sign == ">>"; }
bool is_bitwise(const std::string& sign) { return is_shift(sign) || sign == "&" || sign == "|" || sign == "^"; }
bool is_comparison(const std::string& sign) {
  return precedence_of(sign) == precedence_of("==") || precedence_of(sign) == precedence_of("<");
}

// Enough for the lengths of arrays: small integers that are not negative.
std::optional<double> folded_integers(const std::string& sign, const Value& left, const Value& right) {
  if (!left.number || !right.number || is_real(left.type.scalar) || *left.number < 0 || *right.number < 0) return {};
  const double a = *left.number;
  const double b = *right.number;
  const std::map<std::string, double> results{{"+", a + b},
                                              {"-", a - b},
                                              {"*", a * b},
                                              {"/", b > 0 ? std::trunc(a / b) : -1},
                                              {"%", b > 0 ? std::fmod(a, b) : -1},
                                              {"<<", a * std::exp2(b)},
                                              {">>", std::trunc(a / std::exp2(b))}};
  const auto found = results.find(sign);
  if (found == results.end() || found->second < 0 || found->second > std::numeric_limits<int32_t>::max()) return {};
  return found->second;
}

// Literals are combined in 64 bits, as Microsoft's compilers do it, and floats in 32.
std::optional<Value> folded_reals(const std::string& sign, const Value& left, const Value& right) {
  if (!left.number || !right.number || !is_real(left.type.scalar)) return std::nullopt;
  const double a = *left.number;
  const double b = *right.number;
  const std::map<std::string, double> results{
      {"+", a + b}, {"-", a - b}, {"*", a * b}, {"/", a / b}, {"%", std::fmod(a, b)}};
  const auto found = results.find(sign);
  if (found == results.end() || !std::isfinite(found->second)) return std::nullopt;
  const Value result = real(found->second, left.type.scalar);
  return left.is_literal && right.is_literal ? result : with_own_precision(result);
}

Value infix(const Type& type, const std::string& sign, const Value& left, const Value& right) {
  const int precedence = precedence_of(sign);
  Value result = computed(type, fmt::format("{} {} {}", left.operand(precedence), sign, right.operand(precedence + 1)),
                          Values{left, right}, precedence);
  result.number = folded_integers(sign, left, right);
  return result;
}

// The type that the operation is done in.
Type operand_type(const std::string& sign, const Value& left, const Value& right) {
  const Type type = common_type({left, right});
  if (is_logical(sign)) return type.with(Scalar::Bool);
  if (is_bitwise(sign) && is_real(type.scalar))
    throw InputError("'{}' needs integers, and has a {}", sign, type.described());
  return type.with(std::max(is_shift(sign) ? left.type.scalar : type.scalar, Scalar::Int));
}

// Direct3D shifts by the low five bits. In GLSL a longer shift is undefined.
Value shift_count(Frame& frame, const Value& count) {
  const bool is_short = count.number && *count.number >= 0 && *count.number <= shift_mask;
  return is_short ? count : binary(frame, "&", count, integer(shift_mask));
}

// Scaling, and sums of matrices. glslang has them right, and the analysis knows a weighted sum of matrices by its form.
bool is_kept_whole(const std::string& sign, const Type& left, const Type& right, const Type& result) {
  if (!is_real(result.scalar) || result.is_emulated_matrix()) return false;
  if (sign == "*") return left.is_scalar() != right.is_scalar();
  return (sign == "+" || sign == "-") && left.is_matrix() && right.is_matrix();
}

// Of scalars or vectors of one type.
Value plain_binary(Frame& frame, const std::string& sign, Value left, Value right) {
  const Type type = left.type;
  if (left.is_literal != right.is_literal) {
    left = with_own_precision(left);
    right = with_own_precision(right);
  }
  if (std::optional<Value> result = folded_reals(sign, left, right)) return *result;
  Steps steps(frame);
  if (is_logical(sign) && right.has_effects) {  // HLSL evaluates both sides
    left = steps.copy(left);
    right = steps.copy(right);
  }
  // glslang folds the remainder of reals to its left side, and a comparison of vectors to one bool.
  const bool is_misfolded = sign == "%" ? is_real(type.scalar) : is_comparison(sign) && !type.is_scalar();
  if (is_misfolded && right.is_constant) left = unfolded(frame, left);
  return steps.then(infix(is_comparison(sign) ? type.with(Scalar::Bool) : type, sign, left, right));
}

Value plain_assignment(const std::string& sign, const Value& target, const Value& value) {
  return {.type = target.type,
          .text = fmt::format("{} {} {}", target.text, sign, value.argument()),
          .precedence = assignment_precedence,
          .setup = target.setup,
          .has_effects = true};
}

}  // namespace

int precedence_of(const std::string& sign) {
  static const std::map<std::string, int> all{{"||", 2}, {"&&", 3}, {"|", 4},  {"^", 5},  {"&", 6},  {"==", 7},
                                              {"!=", 7}, {"<", 8},  {">", 8},  {"<=", 8}, {">=", 8}, {"<<", 9},
                                              {">>", 9}, {"+", 10}, {"-", 10}, {"*", 11}, {"/", 11}, {"%", 11}};
  const auto found = all.find(sign);
  return found == all.end() ? 0 : found->second;
}

Type common_type(const Values& operands) {
  Type type = operands[0].type;
  Scalar without_literals = Scalar::Bool;
  for (const Value& each : operands) {
    type = common_type(type, each.type);
    if (!each.is_literal) without_literals = std::max(without_literals, each.type.scalar);
  }
  return without_literals == Scalar::Half ? type.with(Scalar::Half) : type;
}

Value componentwise(Frame& frame, Values operands, const Type& type,
                    const std::function<Value(const Values&)>& operation) {
  if (!type.is_matrix()) {
    for (Value& each : operands) each = converted(frame, each, type);
    return operation(operands);
  }
  Steps steps(frame);
  for (Value& each : operands) each = steps.once(converted(frame, each, each.type.is_scalar() ? type.indexed() : type));
  Values rows;
  for (uint32_t i = 0; i < type.rows; ++i) {
    Values row = operands;
    for (Value& each : row) {
      if (each.type.is_matrix()) each = element_at(frame, each, integer(static_cast<int>(i)));
    }
    rows.push_back(operation(row));
  }
  return steps.then(constructed(frame, type.with(rows[0].type.scalar), rows));
}

Value unary(Frame& frame, const std::string& sign, const Value& operand) {
  const Type given = common_type({operand});
  if (sign == "~" && is_real(given.scalar)) throw InputError("'~' needs an integer, and has a {}", given.described());
  const Type type = given.with(sign == "!" ? Scalar::Bool : std::max(given.scalar, Scalar::Int));
  // The literal is a uint only because of its size. The one such that fits, 2147483648, has the bits of its negative.
  if (sign == "-" && operand.is_literal && given.scalar == Scalar::Uint && operand.number) {
    const bool fits = -*operand.number >= std::numeric_limits<int32_t>::min();
    return fits ? called(vector_of(Scalar::Int), "int", {operand}) : real(-*operand.number);
  }
  return componentwise(frame, {operand}, type, [&](const Values& each) {
    Value result = computed(each[0].type, sign + each[0].operand(), each, prefix_precedence);
    if (sign == "-" && each[0].number && type.scalar != Scalar::Uint)
      result.number = is_real(type.scalar) ? -*each[0].number : 0 - *each[0].number;  // an integer has no -0
    return result;
  });
}

Value binary(Frame& frame, const std::string& sign, const Value& left, const Value& right) {
  const Type type = operand_type(sign, left, right);
  if (is_kept_whole(sign, left.type, right.type, type)) {
    const auto fitted = [&](const Value& each) {
      return converted(frame, each, each.type.is_scalar() ? vector_of(type.scalar) : type);
    };
    return infix(type, sign, fitted(left), fitted(right));
  }
  Value result = componentwise(frame, {left, is_shift(sign) ? shift_count(frame, right) : right}, type,
                               [&](const Values& each) { return plain_binary(frame, sign, each[0], each[1]); });
  result.is_literal = left.is_literal && right.is_literal;
  return result;
}

Value selected(Frame& frame, const Value& condition, const Value& yes, const Value& no) {
  Values operands{converted(frame, condition, Scalar::Bool), yes, no};
  Steps steps(frame);
  if (yes.has_effects || no.has_effects) {  // HLSL evaluates both sides
    for (Value& each : operands) each = steps.copy(each);
  }
  const auto choose = [&](const Values& each) {
    // glslang does not choose constant vectors by component.
    const Value test = each[0].type.is_scalar() ? each[0] : unfolded(frame, each[0]);
    return computed(each[1].type, fmt::format("({} ? {} : {})", test.operand(), each[1].operand(), each[2].operand()),
                    Values{test, each[1], each[2]});
  };
  Type type = yes.type.is_numeric() ? common_type({yes, no}) : yes.type;
  if (!condition.type.is_scalar()) type = common_type(type, operands[0].type);
  for (const size_t side : {1U, 2U}) operands[side] = converted(frame, operands[side], type);
  if (!condition.type.is_scalar()) operands[0] = converted(frame, operands[0], type.with(Scalar::Bool));
  if (!operands[0].type.is_matrix()) return steps.then(choose(operands));
  const Values tests = parts_of(frame, operands[0]);
  const Values yeses = parts_of(frame, operands[1]);
  const Values noes = parts_of(frame, operands[2]);
  Values rows;
  for (size_t i = 0; i < tests.size(); ++i) rows.push_back(choose({tests[i], yeses[i], noes[i]}));
  return steps.then(constructed(frame, type, rows));
}

Value assigned(Frame& frame, const Value& target, const Value& value) {
  frame.note_write(target);
  if (target.elements.empty()) return plain_assignment("=", target, converted(frame, value, target.type));
  Steps steps(frame);
  const Value whole = steps.copy(converted(frame, value, target.type));
  const Value place = steps.place(target);
  for (uint32_t i = 0; i < target.type.columns; ++i)
    steps.run(plain_assignment("=", swizzled(place, {i}), swizzled(whole, {i})));
  return steps.then(whole);
}

Value updated(Frame& frame, const std::string& sign, const Value& target, const Value& value) {
  frame.note_write(target);
  const Type type = operand_type(sign, target, value);
  // glslang converts the right side to the target's type first, which is right only if the operation is done in that.
  const bool is_whole = is_kept_whole(sign, target.type, value.type, type);
  if (is_same(type, target.type) && (is_whole || !type.is_matrix()) && target.elements.empty()) {
    const Value right = is_shift(sign) ? shift_count(frame, value) : value;
    const bool stays_scalar = is_whole && right.type.is_scalar();
    return plain_assignment(sign + "=", target, converted(frame, right, stays_scalar ? vector_of(type.scalar) : type));
  }
  Steps steps(frame);
  const Value right = value.has_effects ? steps.copy(value) : value;
  const Value place = steps.place(target);
  return steps.then(assigned(frame, place, binary(frame, sign, place, right)));
}

Value stepped(Frame& frame, const std::string& sign, const Value& target, bool gives_old_value) {
  frame.note_write(target);
  const Type& type = target.type;
  if (type.is_numeric() && !type.is_matrix() && type.scalar != Scalar::Bool && target.elements.empty()) {
    return {.type = type,
            .text = gives_old_value ? target.text + sign : sign + target.text,
            .precedence = prefix_precedence,
            .setup = target.setup,
            .has_effects = true};
  }
  Steps steps(frame);
  const Value place = steps.place(target);
  const Value next = updated(frame, sign.substr(1), place, integer(1));
  if (!gives_old_value) return steps.then(next);
  const Value old = steps.copy(place);
  steps.run(next);
  return steps.then(old);
}

}  // namespace gsb::compiler::hlsl::typed
