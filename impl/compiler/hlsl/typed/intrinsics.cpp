#include "impl/compiler/hlsl/typed/intrinsics.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/hlsl/typed/conversions.hpp"
#include "impl/compiler/hlsl/typed/operators.hpp"

namespace gsb::compiler::hlsl::typed {
namespace {

struct Call {
  Frame& frame;
  const std::string& name;
  Values arguments;

  /// What all the arguments become, with at least that scalar.
  [[nodiscard]] Type type(Scalar least) const {
    const Type common = common_type(arguments);
    return common.with(std::max(common.scalar, least));
  }
  [[nodiscard]] Type real_type() const {
    const Type common = common_type(arguments);
    return common.with(common.scalar == Scalar::Half ? Scalar::Half : Scalar::Float);
  }
  [[nodiscard]] Value each(const Type& of, const std::function<Value(const Values&)>& operation) const {
    return componentwise(frame, arguments, of, operation);
  }
  /// glslang's own function, on arguments of that type.
  [[nodiscard]] Value plain(const Type& of, Scalar result) const {
    return each(of, [&](const Values& row) { return called(row[0].type.with(result), name, row); });
  }
  /// Simple values for the arguments, as vectors of that type.
  [[nodiscard]] Values vectors(Steps& steps, const Type& of) const {
    Values all;
    for (const Value& argument : arguments) all.push_back(steps.once(converted(frame, argument, of)));
    return all;
  }
};

Value intrinsic(Frame& frame, const std::string& name, const Values& arguments) {
  std::optional<Value> result = intrinsic_call(frame, name, arguments);
  if (!result) throw InputError("'{}' : no matching overloaded function found", name);
  return std::move(*result);
}

// glslang has the functions of directions only for vectors, so a scalar becomes the x of one.
Value along_x(const Call& call, size_t directions) {
  Values arguments = call.arguments;
  for (Value& each : std::span(arguments).first(directions))
    each = constructed(call.frame, vector_of(Scalar::Float, 2), {each, integer(0)});
  return swizzled(intrinsic(call.frame, call.name, arguments), {0});
}

// With the arguments as vectors of one real type, and a result of `width` components, or of theirs.
Value geometric(const Call& call, uint32_t width = 0) {
  const Type type = call.real_type();
  if (type.is_matrix()) throw InputError("'{}' needs vectors, and has a {}", call.name, type.described());
  if (type.is_scalar()) return along_x(call, call.arguments.size());
  return call.each(type, [&](const Values& all) {
    return called(width > 0 ? vector_of(type.scalar, width) : type, call.name, all);
  });
}

Value of_reals(const Call& call) { return call.plain(call.real_type(), call.real_type().scalar); }
Value of_numbers(const Call& call) { return call.plain(call.type(Scalar::Int), call.type(Scalar::Int).scalar); }
Value test_of_reals(const Call& call) { return call.plain(call.real_type(), Scalar::Bool); }

// glslang folds these to other values than they have when the shader runs.
Value of_reals_unfolded(const Call& call) {
  return call.each(call.real_type(), [&](Values row) {
    row[0] = unfolded(call.frame, row[0]);
    return called(row[0].type, call.name, row);
  });
}

Value of_bits(const Call& call) {
  const Type type = call.type(Scalar::Int);
  const bool is_signed = call.name == "firstbithigh" && type.scalar == Scalar::Int;
  const Scalar scalar = is_signed ? Scalar::Int : Scalar::Uint;
  return call.plain(type.with(scalar), scalar);
}

Value reinterpreted(const Call& call) {
  const Scalar to = call.name == "asfloat" ? Scalar::Float : (call.name == "asint" ? Scalar::Int : Scalar::Uint);
  const Type from = call.type(Scalar::Int);
  return is_real(from.scalar) == is_real(to) ? cast(call.frame, call.arguments[0], from.with(to))
                                             : call.plain(from, to);
}

Value absolute(const Call& call) {
  const Type type = call.type(Scalar::Int);
  return type.scalar == Scalar::Uint ? constructed(call.frame, type, call.arguments) : of_numbers(call);
}

// It is an int, whatever it is given.
Value sign_of(const Call& call) {
  const Type type = call.type(Scalar::Int);
  const bool is_unsigned = type.scalar == Scalar::Uint;
  return converted(call.frame, is_unsigned ? converted(call.frame, call.arguments[0], Scalar::Bool) : of_numbers(call),
                   Scalar::Int);
}

Value multiply_add(const Call& call) {
  return call.each(call.type(Scalar::Int), [&](const Values& row) {
    return binary(call.frame, "+", binary(call.frame, "*", row[0], row[1]), row[2]);
  });
}

Value remainder_of(const Call& call) {
  return call.each(call.real_type(), [&](const Values& row) { return binary(call.frame, "%", row[0], row[1]); });
}

// glslang cuts the exponent to an integer.
Value load_exponent(const Call& call) {
  return call.each(call.real_type(), [&](const Values& row) {
    return binary(call.frame, "*", row[0], called(row[1].type, "exp2", {row[1]}));
  });
}

// Microsoft's compilers multiply for a small constant exponent, and shaders rely on that for a negative base.
Value power(const Call& call) {
  constexpr double most_factors = 8;
  const double exponent = call.arguments[1].number.value_or(0);
  if (exponent < 1 || exponent > most_factors || exponent != std::trunc(exponent)) return of_reals(call);
  Steps steps(call.frame);
  const Value base = steps.once(converted(call.frame, call.arguments[0], call.real_type()));
  Value result = constructed(call.frame, base.type, {base});
  for (int factors = 1; factors < exponent; ++factors) result = binary(call.frame, "*", result, base);
  return steps.then(result);
}

// glslang evaluates the argument twice.
Value is_finite(const Call& call) {
  Steps steps(call.frame);
  const Values x = call.vectors(steps, call.real_type());
  const Value is_not = binary(call.frame, "||", intrinsic(call.frame, "isnan", x), intrinsic(call.frame, "isinf", x));
  return steps.then(unary(call.frame, "!", is_not));
}

Value sine_and_cosine(const Call& call) {
  Steps steps(call.frame);
  const Value angle = steps.copy(call.arguments[0]);
  steps.run(assigned(call.frame, call.arguments[1], intrinsic(call.frame, "sin", {angle})));
  const Value last = assigned(call.frame, call.arguments[2], intrinsic(call.frame, "cos", {angle}));
  return steps.then(last);
}

Value split_at_point(const Call& call) {
  Steps steps(call.frame);
  const Value x = steps.copy(converted(call.frame, call.arguments[0], Scalar::Float));
  const Value whole = steps.copy(intrinsic(call.frame, "trunc", {x}));
  steps.run(assigned(call.frame, call.arguments[1], whole));
  return steps.then(binary(call.frame, "-", x, whole));
}

// From the bits, as Microsoft's compiler does it: 0 has the exponent 0, and any other mantissa is from 0.5 to 1.
Value split_exponent(const Call& call) {
  constexpr int mantissa_bits = 23;
  constexpr int exponent_mask = 0xFF;
  constexpr int exponent_of_half = 126;
  Frame& frame = call.frame;
  Steps steps(frame);
  const Value x = steps.copy(converted(frame, call.arguments[0], Scalar::Float));
  const Value shifted = binary(frame, ">>", intrinsic(frame, "asint", {x}), integer(mantissa_bits));
  const Value biased = binary(frame, "&", shifted, integer(exponent_mask));
  const Value exponent =
      steps.copy(selected(frame, x, binary(frame, "-", biased, integer(exponent_of_half)), integer(0)));
  steps.run(assigned(frame, call.arguments[1], exponent));
  return steps.then(intrinsic(frame, "ldexp", {x, unary(frame, "-", exponent)}));
}

Value any_or_all(const Call& call) {
  Value truths = converted(call.frame, call.arguments[0], Scalar::Bool);
  if (truths.type.is_matrix()) {
    Values rows = parts_of(call.frame, truths);
    for (Value& row : rows) row = intrinsic(call.frame, call.name, {row});
    truths = constructed(call.frame, vector_of(Scalar::Bool, truths.type.rows), rows);
  }
  const Type result = vector_of(Scalar::Bool);
  return truths.type.is_scalar() ? constructed(call.frame, result, {truths}) : called(result, call.name, {truths});
}

Value dot_product(const Call& call) {
  const Type type = call.type(Scalar::Int);
  if (type.is_matrix() || (is_real(type.scalar) && !type.is_scalar())) return geometric(call, 1);
  const Value products = call.each(type, [&](const Values& all) { return binary(call.frame, "*", all[0], all[1]); });
  const Values terms = scalars_of(call.frame, products);
  Value sum = terms[0];
  for (const Value& term : std::span(terms).subspan(1)) sum = binary(call.frame, "+", sum, term);
  return sum;
}

Value length_of(const Call& call) {
  if (!call.real_type().is_scalar()) return geometric(call, 1);
  return call.each(call.real_type(), [&](const Values& all) {
    return called(all[0].type, "abs", {all.size() == 1 ? all[0] : binary(call.frame, "-", all[0], all[1])});
  });
}

Value normalised(const Call& call) {
  const Type type = call.real_type();
  return type.is_scalar() ? Call{call.frame, "sign", call.arguments}.plain(type, type.scalar) : geometric(call);
}

Value cross_product(const Call& call) {
  const Type type = vector_of(call.real_type().scalar, 3);
  return call.plain(type, type.scalar);
}

Value refracted(const Call& call) {
  const Type type = Call{call.frame, call.name, {call.arguments[0], call.arguments[1]}}.real_type();
  if (type.is_scalar()) return along_x(call, 2);
  return called(type, call.name,
                {unfolded(call.frame, converted(call.frame, call.arguments[0], type)),
                 converted(call.frame, call.arguments[1], type),
                 converted(call.frame, call.arguments[2], vector_of(type.scalar))});
}

// glslang multiplies by the exponent.
Value lighting(const Call& call) {
  Frame& frame = call.frame;
  Steps steps(frame);
  const Values all = call.vectors(steps, vector_of(Scalar::Float));
  const Value is_dark = binary(frame, "<", intrinsic(frame, "min", {all[0], all[1]}), integer(0));
  const Value specular = selected(frame, is_dark, integer(0), intrinsic(frame, "pow", {all[1], all[2]}));
  const Value diffuse = intrinsic(frame, "max", {all[0], integer(0)});
  return steps.then(constructed(frame, vector_of(Scalar::Float, 4), {integer(1), diffuse, specular, integer(1)}));
}

Value distance_vector(const Call& call) {
  Steps steps(call.frame);
  const Type type = vector_of(Scalar::Float, 4);
  const Values all = call.vectors(steps, type);
  const Value y = binary(call.frame, "*", swizzled(all[0], {1}), swizzled(all[1], {1}));
  return steps.then(constructed(call.frame, type, {integer(1), y, swizzled(all[0], {2}), swizzled(all[1], {3})}));
}

Value colour_to_bytes(const Call& call) {
  const Value colour = converted(call.frame, call.arguments[0], vector_of(Scalar::Float, 4));
  const Value scale = real(255.001953);
  return converted(call.frame, binary(call.frame, "*", swizzled(colour, {2, 1, 0, 3}), scale), Scalar::Int);
}

const Value& require_matrix(const Call& call) {
  const Value& matrix = call.arguments[0];
  if (!matrix.type.is_matrix())
    throw InputError("'{}' needs a matrix, and has a {}", call.name, matrix.type.described());
  return matrix;
}

Value transposed(const Call& call) {
  const Value& matrix = require_matrix(call);
  const Type type = matrix_of(matrix.type.scalar, matrix.type.columns, matrix.type.rows);
  if (!type.is_emulated_matrix()) return called(type, call.name, {matrix});
  const Values scalars = scalars_of(call.frame, matrix);
  Values turned;
  for (size_t i = 0; i < scalars.size(); ++i)
    turned.push_back(scalars[i % type.columns * type.rows + i / type.columns]);
  return constructed(call.frame, type, turned);
}

Value determinant_of(const Call& call) {
  const Value matrix = converted(call.frame, require_matrix(call), call.real_type());
  const Type type = vector_of(matrix.type.scalar);
  return matrix.type.components() == 1 ? converted(call.frame, matrix, type) : called(type, call.name, {matrix});
}

// A vector is a row on the left and a column on the right. The side with the longer inner dimension is cut.
Value product(const Call& call) {
  Frame& frame = call.frame;
  const Type& a = call.arguments[0].type;
  const Type& b = call.arguments[1].type;
  if (a.is_scalar() || b.is_scalar()) return binary(frame, "*", call.arguments[0], call.arguments[1]);
  if (!a.is_matrix() && !b.is_matrix()) return intrinsic(frame, "dot", call.arguments);
  const Scalar scalar = std::max({a.scalar, b.scalar, Scalar::Int});
  const uint32_t inner = std::min(a.columns, b.is_matrix() ? b.rows : b.columns);
  const Type right_type = b.is_matrix() ? matrix_of(scalar, inner, b.columns) : vector_of(scalar, inner);
  const Value left = converted(frame, call.arguments[0], matrix_of(scalar, a.rows, inner));
  const Value right = converted(frame, call.arguments[1], right_type);
  const Type type = b.is_matrix() ? matrix_of(scalar, a.rows, b.columns) : vector_of(scalar, a.rows);
  // glslang folds products of matrices that are not square wrongly.
  if (!left.type.is_emulated_matrix() && !right.type.is_emulated_matrix())
    return called(type, call.name, {right.is_constant ? unfolded(frame, left) : left, right});
  Steps steps(frame);
  const Value rows = steps.once(left);
  const Value columns = steps.once(b.is_matrix() ? intrinsic(frame, "transpose", {right}) : right);
  Values sums;
  for (const Value& row : a.is_matrix() ? parts_of(frame, rows) : Values{rows}) {
    for (const Value& column : b.is_matrix() ? parts_of(frame, columns) : Values{columns})
      sums.push_back(intrinsic(frame, "dot", {row, column}));
  }
  return steps.then(constructed(frame, type, sums));
}

Value clipped(const Call& call) {
  const Value is_cut = intrinsic(call.frame, "any", {binary(call.frame, "<", call.arguments[0], integer(0))});
  const Type& type = call.arguments[0].type;
  const bool is_plain = is_real(type.scalar) && !type.is_matrix();
  const Value test =
      is_plain ? call.arguments[0] : unary(call.frame, "-", converted(call.frame, is_cut, Scalar::Float));
  Value result = called({}, call.name, {test});
  result.has_effects = true;
  return result;
}

// Atomics and barriers, whose arguments glslang checks.
Value with_effects(const Call& call) {
  Value result = called({}, call.name, call.arguments);
  result.has_effects = call.frame.writes_globals = true;
  return result;
}

struct Intrinsic {
  std::optional<size_t> arguments;  // any number, if none
  Value (*write)(const Call&);
};

std::map<std::string, Intrinsic, std::less<>> all_intrinsics() {
  const std::vector<std::pair<std::string_view, Intrinsic>> groups{
      {"acos asin atan ceil cos cosh degrees exp exp2 floor frac log log10 log2 radians rcp rsqrt saturate sin sinh "
       "sqrt tan tanh trunc ddx ddy ddx_coarse ddy_coarse ddx_fine ddy_fine fwidth",
       {1, of_reals}},
      {"atan2 step", {2, of_reals}},
      {"pow", {2, power}},
      {"lerp smoothstep", {3, of_reals}},
      {"round", {1, of_reals_unfolded}},
      {"abs", {1, absolute}},
      {"min max", {2, of_numbers}},
      {"clamp", {3, of_numbers}},
      {"sign", {1, sign_of}},
      {"mad fma", {3, multiply_add}},
      {"fmod", {2, remainder_of}},
      {"ldexp", {2, load_exponent}},
      {"isnan isinf", {1, test_of_reals}},
      {"isfinite", {1, is_finite}},
      {"countbits firstbithigh firstbitlow reversebits", {1, of_bits}},
      {"asfloat asint asuint", {1, reinterpreted}},
      {"f16tof32",
       {1, [](const Call& call) { return call.plain(call.real_type().with(Scalar::Uint), Scalar::Float); }}},
      {"f32tof16", {1, [](const Call& call) { return call.plain(call.real_type(), Scalar::Uint); }}},
      {"sincos", {3, sine_and_cosine}},
      {"modf", {2, split_at_point}},
      {"frexp", {2, split_exponent}},
      {"any all", {1, any_or_all}},
      {"dot", {2, dot_product}},
      {"length", {1, length_of}},
      {"distance", {2, length_of}},
      {"normalize", {1, normalised}},
      {"cross", {2, cross_product}},
      {"reflect", {2, [](const Call& call) { return geometric(call); }}},
      {"faceforward", {3, [](const Call& call) { return geometric(call); }}},
      {"refract", {3, refracted}},
      {"lit", {3, lighting}},
      {"dst", {2, distance_vector}},
      {"D3DCOLORtoUBYTE4", {1, colour_to_bytes}},
      {"transpose", {1, transposed}},
      {"determinant", {1, determinant_of}},
      {"mul", {2, product}},
      {"clip", {1, clipped}},
      {"InterlockedAdd InterlockedAnd InterlockedOr InterlockedXor InterlockedMin InterlockedMax InterlockedExchange "
       "InterlockedCompareExchange InterlockedCompareStore AllMemoryBarrier AllMemoryBarrierWithGroupSync "
       "DeviceMemoryBarrier DeviceMemoryBarrierWithGroupSync GroupMemoryBarrier GroupMemoryBarrierWithGroupSync",
       {std::nullopt, with_effects}}};
  std::map<std::string, Intrinsic, std::less<>> all;
  for (const auto& [names, each] : groups) {
    for (const std::string_view name : words_in(names)) all.emplace(name, each);
  }
  return all;
}

const Intrinsic* find_intrinsic(const std::string& name) {
  static const auto all = all_intrinsics();
  const auto found = all.find(name);
  return found == all.end() ? nullptr : &found->second;
}

}  // namespace

bool is_intrinsic(const std::string& name) { return find_intrinsic(name) != nullptr; }

std::optional<Value> intrinsic_call(Frame& frame, const std::string& name, const Values& arguments) {
  const Intrinsic* found = find_intrinsic(name);
  if (found == nullptr || found->arguments.value_or(arguments.size()) != arguments.size() ||
      !std::ranges::all_of(arguments, [](const Value& each) { return each.type.is_numeric(); }))
    return std::nullopt;
  return found->write({frame, name, arguments});
}

}  // namespace gsb::compiler::hlsl::typed
