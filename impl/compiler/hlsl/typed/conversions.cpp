#include "impl/compiler/hlsl/typed/conversions.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <numeric>

#include "impl/base/error.hpp"

namespace gsb::compiler::hlsl::typed {
namespace {

constexpr size_t most_components = 65536;

[[noreturn]] void refuse_conversion(const Type& from, const Type& to) {
  throw InputError("cannot convert from '{}' to '{}'", from.described(), to.described());
}

std::optional<double> converted_number(const Value& value, Scalar to) {
  if (!value.number || is_real(to)) return value.number;
  if (to == Scalar::Bool) return *value.number != 0 ? 1 : 0;
  const double whole = std::trunc(*value.number);
  return whole >= 0 && whole <= std::numeric_limits<int32_t>::max() ? std::optional(whole) : std::nullopt;
}

// Of a scalar or a vector.
Value with_scalar(const Value& value, Scalar to) {
  const Type type = value.type.with(to);
  if (value.number && is_real(to) && !is_real(value.type.scalar))
    return value.is_literal ? real(*value.number, to) : with_own_precision(real(*value.number, to));
  Value result = value;
  if (!is_same(value.type, type)) {
    // Direct3D makes a negative real an unsigned 0. In GLSL that is undefined.
    const bool may_be_negative = to == Scalar::Uint && is_real(value.type.scalar) && value.number.value_or(-1) < 0;
    const Value zero = called(value.type, value.type.spelt(), {integer(0)});
    result = called(type, type.spelt(), {may_be_negative ? called(value.type, "max", {value, zero}) : value});
    result.number = converted_number(value, to);
  }
  result.type = type;
  result.is_literal = value.is_literal && value.type.scalar == to;
  return result;
}

Value from_rows(Frame& frame, const Type& type, const Values& rows) {
  if (!type.is_emulated_matrix()) return called(type, type.spelt(), rows);
  Steps steps(frame);
  Value matrix = frame.temporary(type);
  for (size_t i = 0; i < rows.size(); ++i)
    steps.run(computed({}, fmt::format("{}.rows[{}] = {}", matrix.text, i, rows[i].argument()), {&rows[i], 1}));
  matrix.storage = Value::None;
  return steps.then(matrix);
}

// Hands out a list's values in order, and takes apart those that do not fit what is asked for.
class Components {
 public:
  Components(Frame& frame, const Values& list) : frame_(frame), rest_(list.begin(), list.end()) {}

  [[nodiscard]] bool is_empty() const { return rest_.empty(); }

  // An expression.
  Value take(const Type& type) {
    if (std::optional<Value> whole = take_whole(type)) return *whole;
    if (type.is_matrix() && !type.is_emulated_matrix() && has_scalars(type.components())) {
      Values scalars;
      while (scalars.size() < type.components()) scalars.push_back(take(vector_of(type.scalar)));
      return called(type, type.spelt(), scalars);
    }
    if (type.is_matrix()) {
      Values rows;
      for (uint32_t i = 0; i < type.rows; ++i) rows.push_back(take(type.indexed()));
      return from_rows(frame_, type, rows);
    }
    if (type.is_numeric()) return take_vector(type);
    Steps steps(frame_);
    Value whole = frame_.temporary(type);
    for (const Value& part : parts_of(frame_, whole)) {
      const Value value = take(part.type);
      steps.run(computed({}, part.text + " = " + value.argument(), {&value, 1}));
    }
    whole.storage = Value::None;
    return steps.then(whole);
  }

  // With braces for each array and struct, so that it can be a constant.
  Value take_braced(const Type& type) {
    if (type.is_numeric()) return take(type);
    if (std::optional<Value> whole = take_whole(type)) return *whole;
    Values parts;
    if (type.is_array()) {
      const size_t count = type.lengths[0].count;
      while (count > 0 ? parts.size() < count : !is_empty()) parts.push_back(take_braced(type.indexed()));
    } else if (type.kind == Type::Struct) {
      for (const Member& member : type.structure->members) parts.push_back(take_braced(member.type));
    }
    if (parts.empty()) throw InputError("this list cannot fill a {}", type.described());
    Value list = called(type, "", parts);
    list.text.front() = '{';
    list.text.back() = '}';
    if (type.is_array()) list.type.lengths[0].count = parts.size();
    return list;
  }

 private:
  [[nodiscard]] bool has_scalars(size_t count) const {
    return rest_.size() >= count && std::all_of(rest_.begin(), rest_.begin() + static_cast<ptrdiff_t>(count),
                                                [](const Value& each) { return each.type.is_scalar(); });
  }

  std::optional<Value> take_whole(const Type& type) {
    if (is_empty()) throw InputError("there are too few values: a {} is missing", type.described());
    const Value& next = rest_.front();
    const bool are_numbers = next.type.is_numeric() && type.is_numeric();
    if (are_numbers ? !next.type.has_shape_of(type) : !is_same(next.type, type)) return std::nullopt;
    const Value whole = with_own_precision(converted(frame_, next, type));
    rest_.pop_front();
    return whole;
  }

  Value take_vector(const Type& type) {
    Values pieces;
    for (uint32_t missing = type.columns; missing > 0;) {
      if (is_empty()) throw InputError("there are too few values for a {}", type.described());
      const Value next = rest_.front();
      rest_.pop_front();
      if (next.type.is_numeric() && !next.type.is_matrix() && next.type.columns <= missing) {
        pieces.push_back(with_own_precision(with_scalar(next, type.scalar)));
        missing -= next.type.columns;
      } else {
        const Values parts = parts_of(frame_, next);
        rest_.insert(rest_.begin(), parts.begin(), parts.end());
      }
    }
    return pieces.size() == 1 ? pieces[0] : called(type, type.spelt(), pieces);
  }

  Frame& frame_;
  std::deque<Value> rest_;
};

// glslang folds a matrix of one number to 0 or to a diagonal.
Value spread(Frame& frame, const Value& scalar, const Type& to) {
  if (to.is_numeric() && !to.is_matrix()) return swizzled(with_scalar(scalar, to.scalar), std::vector(to.columns, 0U));
  if (to.kind == Type::Struct && !to.is_array() && scalar.number == 0)
    return computed(to, fmt::format("({})0", to.spelt()), {}, prefix_precedence);
  if (to.components() > most_components) refuse_conversion(scalar.type, to);
  Steps steps(frame);
  if (!to.is_matrix()) return steps.then(Components(frame, Values(to.components(), steps.once(scalar))).take(to));
  return steps.then(from_rows(frame, to, Values(to.rows, steps.once(spread(frame, scalar, to.indexed())))));
}

}  // namespace

Value converted(Frame& frame, const Value& value, const Type& to) {
  const Type& from = value.type;
  if (from.is_numeric() && to.is_numeric() && from.has_shape_of(to) && !from.is_matrix())
    return with_scalar(value, to.scalar);
  if (is_same(from, to)) {
    Value same = value;
    same.type.scalar = to.scalar;
    return same;
  }
  if (from.is_scalar() && to.kind != Type::Object && to.kind != Type::Void) return spread(frame, value, to);
  if (!conversion_cost(from, to)) refuse_conversion(from, to);
  // A cast, by which the analysis still knows the matrix.
  if (from.is_matrix() && to.is_matrix() && !from.is_emulated_matrix() && !to.is_emulated_matrix() &&
      is_same(from.indexed().indexed(), to.indexed().indexed()))
    return computed(to, fmt::format("({}){}", to.spelt(), value.operand()), {&value, 1}, prefix_precedence);
  if (from.is_matrix() && to.is_matrix() && from.components() > 1) {
    Values rows = parts_of(frame, value);
    rows.resize(to.rows);
    for (Value& row : rows) row = converted(frame, row, to.indexed());
    return from_rows(frame, to, rows);
  }
  if (from.is_matrix() && from.components() == 1) return spread(frame, scalars_of(frame, value)[0], to);
  if (!from.is_numeric() || from.is_matrix() || to.is_matrix()) return Components(frame, {value}).take(to);
  std::vector<uint32_t> first(to.columns);
  std::iota(first.begin(), first.end(), 0);
  return with_scalar(swizzled(value, first), to.scalar);
}

Value converted(Frame& frame, const Value& value, Scalar to) {
  if (!value.type.is_numeric()) refuse_conversion(value.type, vector_of(to));
  return converted(frame, value, value.type.with(to));
}

Value cast(Frame& frame, const Value& value, const Type& to) {
  if (to.kind == Type::Void) return computed(to, value.operand(), {&value, 1});
  const bool is_implicit = value.type.is_scalar() || conversion_cost(value.type, to);
  if (!is_implicit && value.type.components() < to.components()) refuse_conversion(value.type, to);
  return with_own_precision(is_implicit ? converted(frame, value, to) : Components(frame, {value}).take(to));
}

Value constructed(Frame& frame, const Type& type, const Values& arguments) {
  const bool is_cast = arguments.size() == 1 && (arguments[0].type.is_scalar() || type.is_numeric());
  Components components(frame, is_cast ? Values() : arguments);
  Value result = is_cast ? cast(frame, arguments[0], type) : components.take(type);
  if (!components.is_empty()) throw InputError("there are too many values for a {}", type.described());
  result.storage = Value::None;
  return result;
}

Value initialiser(Frame& frame, Type& type, const Values& list) {
  // glslang fills a short list with zeros, as C does, and programs that were written for it rely on that.
  Values padded = list;
  size_t given = 0;
  for (const Value& each : list) given += each.type.components();
  for (; given < std::min(type.components(), most_components); ++given) padded.push_back(integer(0));
  Components components(frame, padded);
  Value result = components.take_braced(type);
  if (!components.is_empty()) throw InputError("there are too many values for a {}", type.described());
  if (type.is_array()) type.lengths[0].count = result.type.lengths[0].count;
  return result;
}

Values scalars_of(Frame& frame, const Value& value) {
  if (value.type.is_scalar()) return {value};
  Values scalars;
  for (const Value& part : parts_of(frame, value))
    std::ranges::move(scalars_of(frame, part), std::back_inserter(scalars));
  return scalars;
}

}  // namespace gsb::compiler::hlsl::typed
