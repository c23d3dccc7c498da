#include "impl/compiler/hlsl/typed/functions.hpp"

#include <algorithm>
#include <map>

#include "impl/base/error.hpp"
#include "impl/compiler/hlsl/typed/conversions.hpp"
#include "impl/compiler/hlsl/typed/intrinsics.hpp"
#include "impl/compiler/hlsl/typed/operators.hpp"

namespace gsb::compiler::hlsl::typed {
namespace {

std::optional<uint64_t> cost_of_call(const Function& function, const Values& arguments) {
  const std::vector<Parameter>& parameters = function.parameters;
  if (arguments.size() > parameters.size() ||
      (arguments.size() < parameters.size() && !parameters[arguments.size()].default_value))
    return std::nullopt;
  uint64_t sum = 0;
  for (size_t i = 0; i < arguments.size(); ++i) {
    const Parameter& parameter = parameters[i];
    const Type& given = arguments[i].type;
    const std::optional<uint64_t> in = parameter.is_input ? conversion_cost(given, parameter.type) : 0;
    const bool is_object = function.is_method && i == 0;
    const std::optional<uint64_t> out = parameter.is_output && !is_object ? conversion_cost(parameter.type, given) : 0;
    if (!in || !out) return std::nullopt;
    const bool adapts = arguments[i].is_literal && is_real(given.scalar) && parameter.type.scalar == Scalar::Half;
    sum += adapts ? conversion_cost(given.with(Scalar::Half), parameter.type).value_or(0) + 1 : *in + *out;
  }
  return sum;
}

// An intrinsic has an overload for every shape, so it is the better match if the author's would lose something.
bool takes_unchanged(const Function& function, const Values& arguments) {
  for (size_t i = 0; i < arguments.size(); ++i) {
    const Type& from = arguments[i].type;
    const Type& to = function.parameters[i].type;
    if (!from.has_shape_of(to) || (is_real(from.scalar) && !is_real(to.scalar))) return false;
  }
  return true;
}

// A method may change any part of its object, which may be of a derived struct.
void copy_members_back(Frame& frame, Steps& steps, const Value& object, const Value& copy) {
  for (const Member& member : copy.type.structure->members)
    steps.run(assigned(frame, member_of(frame, object, member.name), member_of(frame, copy, member.name)));
}

// glslang loses the copy back of an output that needs a conversion, so such a one goes through a temporary.
Value call_of(Frame& frame, const Function& function, Values arguments) {
  Steps steps(frame);
  std::map<size_t, Value> targets;
  for (size_t i = 0; i < function.parameters.size(); ++i) {
    const Parameter& parameter = function.parameters[i];
    if (i == arguments.size()) arguments.push_back(parameter.default_value.value_or(Value{}));
    Value& argument = arguments[i];
    if (parameter.type.kind == Type::Object) continue;
    const bool may_change = std::ranges::any_of(std::span(arguments).subspan(i + 1), &Value::has_effects);
    if (!parameter.is_output) {
      argument = converted(frame, argument, parameter.type);
      if (!argument.is_constant && (may_change || argument.has_effects)) argument = steps.copy(argument);
      continue;
    }
    const bool is_read_only_object = function.is_method && i == 0 && argument.storage == Value::None;
    if (!is_read_only_object) frame.note_write(argument);
    argument = steps.place(argument);
    if (!is_read_only_object && is_same(argument.type, parameter.type) && argument.elements.empty()) continue;
    if (!is_read_only_object) targets.emplace(i, argument);
    argument =
        parameter.is_input ? steps.copy(converted(frame, argument, parameter.type)) : frame.temporary(parameter.type);
  }
  Value result = called(function.result, function.name, arguments);
  result.is_constant = false;
  result.has_effects |= function.writes_globals || std::ranges::any_of(function.parameters, &Parameter::is_output);
  frame.writes_globals |= function.writes_globals;
  if (targets.empty()) return steps.then(result);
  if (function.result.kind == Type::Void) {
    steps.run(result);
    result = integer(0);
  } else {
    result = steps.copy(result);
  }
  for (const auto& [i, target] : targets) {
    if (function.is_method && i == 0) {
      copy_members_back(frame, steps, target, arguments[i]);
    } else {
      steps.run(assigned(frame, target, arguments[i]));
    }
  }
  result.type = function.result;
  return steps.then(result);
}

}  // namespace

Value function_call(Frame& frame, const std::string& name, const std::vector<const Function*>& overloads,
                    const Values& arguments) {
  std::multimap<uint64_t, const Function*> fitting;
  for (const Function* each : overloads) {
    if (const std::optional<uint64_t> cost = cost_of_call(*each, arguments)) fitting.emplace(*cost, each);
  }
  if (fitting.empty() || !takes_unchanged(*fitting.begin()->second, arguments)) {
    if (std::optional<Value> result = intrinsic_call(frame, name, arguments)) return *result;
  }
  std::string types;
  for (const Value& each : arguments) types += (types.empty() ? "" : ", ") + each.type.described();
  if (fitting.empty()) throw InputError("'{}' : no matching overloaded function found for ({})", name, types);
  if (fitting.count(fitting.begin()->first) > 1)
    throw InputError("'{}' : several overloads fit ({}) equally well", name, types);
  return call_of(frame, *fitting.begin()->second, arguments);
}

}  // namespace gsb::compiler::hlsl::typed
