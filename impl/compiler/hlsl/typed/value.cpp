#include "impl/compiler/hlsl/typed/value.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"

namespace gsb::compiler::hlsl::typed {
namespace {

// A constant is repeated, since a temporary would be none. Without a limit, nested ones would grow exponentially.
constexpr size_t longest_repeated_constant = 400;
constexpr size_t most_parts = 65536;

// What follows it is written after `text`, and the setup stays apart, so that it can still be assigned to.
Value part(Value whole, const Type& type, const std::string& suffix) {
  if (whole.precedence < primary_precedence) whole.text = "(" + whole.text + ")";
  whole.text += suffix;
  whole.precedence = primary_precedence;
  whole.type = type;
  whole.number.reset();
  whole.elements.clear();
  return whole;
}

// `from` is simple.
Value gathered(Value from, std::vector<std::string> elements) {
  from.type = vector_of(from.type.scalar, static_cast<uint32_t>(elements.size()));
  from.precedence = primary_precedence;
  from.text = elements.size() == 1 ? elements[0] : fmt::format("{}({})", from.type.spelt(), fmt::join(elements, ", "));
  from.elements = elements.size() == 1 ? std::vector<std::string>() : std::move(elements);
  return from;
}

// "_m00_m11" counts from 0, and "_11_22" from 1.
Value matrix_swizzle(Frame& frame, const Value& whole, const std::string& name) {
  const std::vector<std::string> pieces = split(name, '_');
  const auto refuse = [&] { throw InputError("'{}' : a {} has no such elements", name, whole.type.described()); };
  if (!pieces[0].empty() || pieces.size() > 5) refuse();
  Steps steps(frame);
  const Value matrix = pieces.size() > 2 ? steps.place(whole) : whole;
  std::vector<std::string> elements;
  for (const std::string& piece : std::span(pieces).subspan(1)) {
    const bool from_zero = piece.starts_with('m');
    if (piece.size() != (from_zero ? 3 : 2)) refuse();
    const int row = piece[piece.size() - 2] - (from_zero ? '0' : '1');
    const int column = piece.back() - (from_zero ? '0' : '1');
    if (static_cast<uint32_t>(row) >= whole.type.rows || static_cast<uint32_t>(column) >= whole.type.columns) refuse();
    Value element = element_at(frame, element_at(frame, matrix, integer(row)), integer(column));
    if (pieces.size() == 2) return element;
    elements.push_back(element.text);
  }
  return steps.then(gathered(matrix, elements));
}

}  // namespace

std::string Value::operand(int least_precedence) const {
  return setup.empty() && precedence >= least_precedence ? text : "(" + setup + text + ")";
}

Value computed(const Type& type, std::string text, std::span<const Value> operands, int precedence) {
  return {.type = type,
          .text = std::move(text),
          .precedence = precedence,
          .has_effects = std::ranges::any_of(operands, &Value::has_effects),
          .is_constant = std::ranges::all_of(operands, &Value::is_constant),
          .is_literal = std::ranges::all_of(operands, &Value::is_literal)};
}

Value called(const Type& type, const std::string& function, const Values& arguments) {
  std::string list;
  for (const Value& each : arguments) list += (list.empty() ? "" : ", ") + each.argument();
  Value result = computed(type, fmt::format("{}({})", function, list), arguments);
  result.is_literal = false;
  return result;
}

Value integer(int number) {
  return {.type = vector_of(Scalar::Int),
          .text = std::to_string(number),
          .is_simple = true,
          .is_constant = true,
          .is_literal = true,
          .number = number};
}

Value real(double number, Scalar scalar) {
  Value value = integer(0);
  value.type.scalar = scalar;
  value.number = number;
  // This form has no zeros before an exponent, which glslang misreads: it takes 100e-1 for 1.
  value.text = fmt::format("{}", number);
  if (value.text.find_first_of(".e") == std::string::npos) value.text += ".0";
  if (value.text.starts_with('-')) value.precedence = prefix_precedence;
  return value;
}

Value with_own_precision(Value value) {
  const bool is_float = value.type.scalar == Scalar::Half || value.type.scalar == Scalar::Float;
  if (is_float && value.number && std::abs(*value.number) <= std::numeric_limits<float>::max())
    value = real(static_cast<float>(*value.number), value.type.scalar);
  value.is_literal = false;
  return value;
}

Value Frame::temporary(const Type& type) {
  const std::string name = fmt::format("hlsl_temporary{}", ++temporaries_made);
  temporaries.push_back(type.declaring(name) + "; ");
  return {.type = type, .text = name, .storage = Value::Local, .is_simple = true};
}

void Frame::note_write(const Value& target) {
  if (target.storage == Value::None) throw InputError("this {} cannot be assigned to", target.type.described());
  if (target.storage == Value::Uniform) written_uniforms.insert(target.variable);
  writes_globals |= target.storage != Value::Local;
}

Value Steps::once(const Value& value) {
  const bool is_repeatable = value.is_simple || value.type.kind == Type::Object ||
                             (value.is_constant && value.text.size() <= longest_repeated_constant);
  return is_repeatable ? without_setup(value) : copy(value);
}

Value Steps::place(const Value& value) { return value.storage == Value::None ? once(value) : without_setup(value); }

Value Steps::without_setup(Value value) {
  setup_ += std::exchange(value.setup, "");
  has_effects_ |= std::exchange(value.has_effects, false);
  return value;
}

Value Steps::copy(const Value& value) {
  Value temporary = frame_.temporary(value.type);
  setup_ += fmt::format("{}{} = {}, ", value.setup, temporary.text, value.text);
  has_effects_ |= value.has_effects;
  temporary.storage = Value::None;
  return temporary;
}

void Steps::run(const Value& value) {
  setup_ += value.setup + value.text + ", ";
  has_effects_ |= value.has_effects;
}

Value Steps::then(Value result) const {
  result.setup.insert(0, setup_);
  result.has_effects |= has_effects_;
  result.is_constant &= setup_.empty();
  if (!result.is_constant) result.number.reset();
  return result;
}

Value unfolded(Frame& frame, const Value& value) {
  Steps steps(frame);
  return value.is_constant ? steps.then(steps.copy(value)) : value;
}

Value element_at(Frame& frame, Value whole, const Value& index) {
  const Type type = whole.type;
  const bool is_resource = type.kind == Type::Object && !type.is_array();
  if (is_resource ? type.element == nullptr : type.kind != Type::Numeric && !type.is_array())
    throw InputError("a {} has no elements", type.described());
  if (!type.is_array() && !is_resource && index.number) {
    if (*index.number < 0 || *index.number >= (type.is_matrix() ? type.rows : type.columns))
      throw InputError("a {} has no element {}", type.described(), *index.number);
    if (!type.is_matrix()) return swizzled(whole, {static_cast<uint32_t>(*index.number)});
  }
  Steps steps(frame);
  if (type.is_scalar()) {
    steps.run(index);
    return steps.then(whole);
  }
  if (!whole.elements.empty()) whole.storage = Value::None;  // which element it is, is not known here
  // The text of what can be assigned to may be repeated, so its index must have no effects.
  if (index.has_effects) whole = steps.place(whole);
  const Value at = index.has_effects ? steps.copy(index) : index;
  const char* rows = type.is_matrix() && type.is_emulated_matrix() ? ".rows" : "";
  Value result = part(whole, is_resource ? *type.element : type.indexed(), fmt::format("{}[{}]", rows, at.argument()));
  result.is_simple &= at.is_simple && at.setup.empty() && !is_resource;
  result.is_constant &= at.is_constant;
  if (is_resource) result.storage = type.name.starts_with("RW") ? Value::Global : Value::None;
  return steps.then(result);
}

Value member_of(Frame& frame, Value whole, const std::string& name) {
  const Type type = whole.type;
  if (type.kind == Type::Struct && !type.is_array()) {
    const auto member = std::ranges::find(type.structure->members, name, &Member::name);
    if (member != type.structure->members.end()) return part(std::move(whole), member->type, "." + name);
  }
  if (type.is_matrix()) return matrix_swizzle(frame, whole, name);
  for (const std::string_view letters : {"xyzw", "rgba"}) {
    if (!type.is_numeric() || name.size() > 4 ||
        name.find_first_not_of(letters.substr(0, type.columns)) != std::string::npos)
      continue;
    std::vector<uint32_t> components;
    for (const char letter : name) components.push_back(static_cast<uint32_t>(letters.find(letter)));
    return swizzled(std::move(whole), components);
  }
  throw InputError("'{}' : a {} has no such member", name, type.described());
}

Value swizzled(Value vector, const std::vector<uint32_t>& components) {
  const Type type = vector_of(vector.type.scalar, static_cast<uint32_t>(components.size()));
  if (vector.type.is_scalar()) return type.is_scalar() ? vector : called(type, type.spelt(), {vector});
  if (std::set(components.begin(), components.end()).size() < components.size()) vector.storage = Value::None;
  std::string letters = ".";
  std::vector<std::string> elements;
  for (const uint32_t component : components) {
    letters += "xyzw"[component];
    if (!vector.elements.empty()) elements.push_back(vector.elements[component]);
  }
  return elements.empty() ? part(std::move(vector), type, letters) : gathered(std::move(vector), elements);
}

Values parts_of(Frame& frame, const Value& whole) {
  const Type& type = whole.type;
  Steps steps(frame);
  const Value simple = steps.once(whole);
  Values parts;
  if (type.kind == Type::Struct && !type.is_array()) {
    for (const Member& member : type.structure->members) parts.push_back(member_of(frame, simple, member.name));
  } else if (type.is_array() || type.kind == Type::Numeric) {
    const size_t count = type.is_array() ? type.lengths[0].count : (type.is_matrix() ? type.rows : type.columns);
    for (size_t i = 0; i < count && count <= most_parts; ++i)
      parts.push_back(element_at(frame, simple, integer(static_cast<int>(i))));
  }
  if (parts.empty()) throw InputError("a {} cannot be taken apart into numbers", type.described());
  parts[0] = steps.then(parts[0]);
  return parts;
}

}  // namespace gsb::compiler::hlsl::typed
