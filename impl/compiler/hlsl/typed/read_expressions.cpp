#include <algorithm>

#include "impl/base/error.hpp"
#include "impl/compiler/hlsl/typed/conversions.hpp"
#include "impl/compiler/hlsl/typed/layout.hpp"
#include "impl/compiler/hlsl/typed/methods.hpp"
#include "impl/compiler/hlsl/typed/operators.hpp"
#include "impl/compiler/hlsl/typed/reader.hpp"

namespace gsb::compiler::hlsl::typed {

Reader::Nesting::Nesting(int& depth) : depth_(depth) {
  constexpr int deepest = 200;
  if (depth_ == deepest) throw InputError("it is nested too deeply");
  ++depth_;
}

Value Reader::expression() {
  Steps steps(frame);
  Value last = assignment();
  while (lexer.accept(",")) {
    steps.run(last);
    last = assignment();
  }
  return steps.then(last);
}

Value Reader::assignment() {
  Value left = operation(1);
  const std::string sign = lexer.peek();
  const std::string operation_sign = sign.ends_with('=') ? sign.substr(0, sign.size() - 1) : "";
  if (sign != "?" && sign != "=" && precedence_of(operation_sign) == 0) return left;
  const Nesting nesting(depth_);
  lexer.take();
  if (sign == "=") return assigned(frame, left, assignment());
  if (sign != "?") return updated(frame, operation_sign, left, assignment());
  const Value yes = expression();
  lexer.expect(":");
  return selected(frame, left, yes, assignment());
}

Value Reader::operation(int least_precedence) {
  Value left = prefixed();
  while (precedence_of(lexer.peek()) >= least_precedence) {
    const std::string sign = lexer.take();
    left = binary(frame, sign, left, operation(precedence_of(sign) + 1));
  }
  return left;
}

Value Reader::prefixed() {
  const Nesting nesting(depth_);
  const std::string sign = lexer.peek();
  if (lexer.accept("++") || lexer.accept("--")) return stepped(frame, sign, prefixed(), false);
  if (lexer.accept("+") || lexer.accept("-") || lexer.accept("!") || lexer.accept("~"))
    return unary(frame, sign, prefixed());
  if (!is_cast()) return postfixed(primary());
  lexer.expect("(");
  const Type type = with_lengths(specifiers().type);
  lexer.expect(")");
  return cast(frame, prefixed(), type);
}

bool Reader::is_cast() {
  if (lexer.peek() != "(" || !lexer.is_name(1)) return false;
  const size_t start = lexer.position++;
  const std::string name = qualified_name();
  const bool is_type = scopes_.find_type(name) && scopes_.find_variable(name) == nullptr;
  if (is_type && lexer.accept("<")) {
    while (lexer.take() != ">") {
    }
  }
  const bool result = (is_type && lexer.peek() != "(") || name == "unsigned" || name == "const";
  lexer.position = start;
  return result;
}

Value Reader::postfixed(Value value) {
  while (true) {
    const std::string sign = lexer.peek();
    if (lexer.accept("++") || lexer.accept("--")) {
      value = stepped(frame, sign, value, true);
    } else if (lexer.accept("[")) {
      value = subscript(value);
    } else if (!lexer.accept(".")) {
      return value;
    } else if (const std::string name = lexer.take_name(); lexer.peek() == "(") {
      value = call_method(value, name, arguments());
    } else if (value.type.is_array() && name == "Length" && value.type.lengths[0].count > 0) {
      value = cast(frame, integer(static_cast<int>(value.type.lengths[0].count)), vector_of(Scalar::Uint));
    } else if (value.type.kind == Type::Object && (name == "mips" || name == "sample") && lexer.peek() == "[") {
      lexer.take();
      value.text += fmt::format(".{}[{}]", name, converted(frame, expression(), vector_of(Scalar::Uint)).argument());
      lexer.expect("]");
    } else {
      value = member_of(frame, value, name);
    }
  }
}

Value Reader::subscript(const Value& whole) {
  Value index = expression();
  lexer.expect("]");
  const bool is_texture =
      !whole.type.is_array() && whole.type.name.find("Texture") != std::string::npos && whole.type.kind == Type::Object;
  const Scalar scalar = index.type.scalar == Scalar::Uint ? Scalar::Uint : Scalar::Int;
  index = is_texture ? converted(frame, index, scalar) : converted(frame, index, vector_of(scalar));
  if (whole.type.stored == nullptr || whole.type.is_array()) return element_at(frame, whole, index);
  Value buffer = whole;
  buffer.type.element = whole.type.stored;
  return loaded(frame, element_at(frame, buffer, index), *whole.type.element);
}

Value Reader::call_method(const Value& object, const std::string& name, Values all) {
  const Type& type = object.type;
  if (type.is_array() || (type.kind != Type::Object && type.kind != Type::Struct))
    throw InputError("'{}' : a {} has no such method", name, type.described());
  if (type.kind == Type::Struct) {
    const std::vector<const Function*> methods = scopes_.find_methods(*type.structure, name);
    if (methods.empty() || methods[0]->is_method) all.insert(all.begin(), object);
    return function_call(frame, name, methods, all);
  }
  if (type.stored == nullptr || name == "GetDimensions") return method_call(frame, object, name, all);
  if (name != "Load") throw InputError("'{}' : a buffer with matrices of both orders can only be read", name);
  Value buffer = object;
  buffer.type.element = type.stored;
  return loaded(frame, method_call(frame, buffer, name, all), *type.element);
}

Value Reader::primary() {
  if (lexer.is_number()) return lexer.take_number();
  if (lexer.accept("(")) {
    Value inner = expression();
    lexer.expect(")");
    return inner;
  }
  if (lexer.peek() == "true" || lexer.peek() == "false") {
    const double number = lexer.peek() == "true" ? 1 : 0;
    return {.type = vector_of(Scalar::Bool), .text = lexer.take(), .is_constant = true, .number = number};
  }
  const size_t start = lexer.position;
  const std::string name = qualified_name();
  const Value* variable = scopes_.find_variable(name);
  if (variable != nullptr && lexer.peek() != "(") return *variable;
  if (scopes_.find_type(name)) {
    lexer.position = start;
    const Type type = type_name();
    return constructed(frame, type, arguments());
  }
  if (lexer.peek() != "(") throw InputError("'{}' : unknown variable", name);
  return call(name);
}

// Within a method it may be another of them, unless none takes that many arguments.
Value Reader::call(const std::string& name) {
  const Values all = arguments();
  const Value* object = scopes_.find_variable("this");
  const std::vector<const Function*> methods =
      object != nullptr ? scopes_.find_methods(*object->type.structure, name) : std::vector<const Function*>();
  const auto has_room = [&](const Function* method) {
    return !method->is_method || method->parameters.size() > all.size();
  };
  if (std::ranges::any_of(methods, has_room)) return call_method(*object, name, all);
  return function_call(frame, name, scopes_.find_functions(methods.empty() ? name : "::" + name), all);
}

Values Reader::arguments() {
  Values all;
  lexer.expect("(");
  while (!lexer.accept(")")) {
    if (!all.empty()) lexer.expect(",");
    all.push_back(assignment());
  }
  return all;
}

std::string Reader::qualified_name() {
  std::string name = lexer.accept("::") ? "::" : "";
  name += lexer.take_name();
  while (lexer.accept("::")) name += "::" + lexer.take_name();
  return name;
}

}  // namespace gsb::compiler::hlsl::typed
