// Calls of the author's functions: the choice of an overload, and arguments that are copied in and out.
#pragma once

#include "impl/compiler/hlsl/typed/value.hpp"

namespace gsb::compiler::hlsl::typed {

struct Parameter {
  std::string name{};
  std::string spelt{};  // the name that glslang is given
  Type type{};
  bool is_input = true;
  bool is_output = false;
  std::optional<Value> default_value{};
};

struct Function {
  std::string name;  // as glslang is given it
  Type result;
  std::vector<Parameter> parameters{};  // a method's first is its object
  bool is_method = false;
  bool writes_globals = true;  // until its body shows otherwise
};

/// Calls the best of the author's overloads, or else the intrinsic of that name. Throws InputError.
Value function_call(Frame& frame, const std::string& name, const std::vector<const Function*>& overloads,
                    const Values& arguments);

}  // namespace gsb::compiler::hlsl::typed
