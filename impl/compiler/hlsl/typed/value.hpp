// An expression that has been read: its type, and the plain HLSL that glslang is given for it.
#pragma once

#include <set>
#include <span>

#include "impl/compiler/hlsl/typed/type.hpp"

namespace gsb::compiler::hlsl::typed {

/// How tightly a name, a call or a swizzle binds. Each binary operator has a lower number.
constexpr int primary_precedence = 100;
constexpr int prefix_precedence = primary_precedence - 1;

struct Value {
  /// Where an assignment to it would go.
  enum Storage : uint8_t { None, Local, Global, Uniform };

  Type type;
  std::string text{};
  int precedence = primary_precedence;
  /// Assignments to temporaries that must come first, each with a comma after it.
  std::string setup{};
  /// The text of each component of a matrix's swizzle, to which glslang cannot assign.
  std::vector<std::string> elements{};
  Storage storage = None;
  std::string variable{};          // that it is a part of
  bool is_simple = false;          // `text` is cheap and has no effects, so it may be repeated
  bool has_effects = false;        // it may change a variable
  bool is_constant = false;        // glslang may fold it
  bool is_literal = false;         // made of numbers without a suffix, which take the precision of the other operand
  std::optional<double> number{};  // of a constant scalar, where it is easily told

  /// With its setup, and in brackets if it binds less tightly than that.
  [[nodiscard]] std::string operand(int least_precedence = primary_precedence) const;
  /// For a place between commas.
  [[nodiscard]] std::string argument() const { return operand(1); }
};

using Values = std::vector<Value>;

/// `text`, which has the operands in it.
Value computed(const Type& type, std::string text, std::span<const Value> operands,
               int precedence = primary_precedence);
/// "function(a, b)".
Value called(const Type& type, const std::string& function, const Values& arguments);
/// These two are literals.
Value integer(int number);
Value real(double number, Scalar scalar = Scalar::Float);
/// No longer a literal. A float's number is rounded to 32 bits, since glslang would go on with 64.
Value with_own_precision(Value value);

/// What the expressions of one function, or of one global's initialiser, need and do besides giving values.
struct Frame {
  Value temporary(const Type& type);
  /// Throws InputError if it cannot be assigned to.
  void note_write(const Value& target);

  std::vector<std::string> temporaries;  // their declarations
  size_t temporaries_made = 0;           // in the whole stage
  bool writes_globals = false;
  std::set<std::string> written_uniforms;  // in the whole stage
};

/// Builds one expression out of several steps, so that an operand can be used twice and is still evaluated once.
class Steps {
 public:
  explicit Steps(Frame& frame) : frame_(frame) {}

  /// A simple value that stands for it.
  Value once(const Value& value);
  /// The same, but what could be assigned to still can, at the cost of working out its indices each time.
  Value place(const Value& value);
  /// A temporary that holds what the value is now. It is no constant.
  Value copy(const Value& value);
  void run(const Value& value);
  /// The result, with the steps before it.
  [[nodiscard]] Value then(Value result) const;

 private:
  Value without_setup(Value value);

  Frame& frame_;
  std::string setup_;
  bool has_effects_ = false;
};

/// The same value, in a form that glslang does not fold.
Value unfolded(Frame& frame, const Value& value);

/// An array's element, a matrix's row, a vector's component, or a resource's element.
Value element_at(Frame& frame, Value whole, const Value& index);
/// A struct's member, or a swizzle. Throws InputError.
Value member_of(Frame& frame, Value whole, const std::string& name);
/// The vector's components with those numbers.
Value swizzled(Value vector, const std::vector<uint32_t>& components);
/// An array's elements, a struct's members, a matrix's rows or a vector's components. The first has the setup of all.
Values parts_of(Frame& frame, const Value& whole);

}  // namespace gsb::compiler::hlsl::typed
