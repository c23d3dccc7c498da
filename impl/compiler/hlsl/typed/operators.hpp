// HLSL's operators, written so that both operands have the one type that the operation is done in.
// Each function throws InputError for what HLSL does not allow.
#pragma once

#include <functional>

#include "impl/compiler/hlsl/typed/value.hpp"

namespace gsb::compiler::hlsl::typed {

/// Of a binary operator, from 2 for `||` upwards; or 0 for any other sign.
int precedence_of(const std::string& sign);

/// What the operands of one operation become. Throws InputError.
Type common_type(const Values& operands);

/// Converts the operands to `type`, and applies `operation` to them, or to each row if that is a matrix.
Value componentwise(Frame& frame, Values operands, const Type& type,
                    const std::function<Value(const Values&)>& operation);

Value unary(Frame& frame, const std::string& sign, const Value& operand);
Value binary(Frame& frame, const std::string& sign, const Value& left, const Value& right);
/// `condition ? yes : no`.
Value selected(Frame& frame, const Value& condition, const Value& yes, const Value& no);

Value assigned(Frame& frame, const Value& target, const Value& value);
/// `target sign= value`.
Value updated(Frame& frame, const std::string& sign, const Value& target, const Value& value);
/// `sign` is "++" or "--".
Value stepped(Frame& frame, const std::string& sign, const Value& target, bool gives_old_value);

}  // namespace gsb::compiler::hlsl::typed
