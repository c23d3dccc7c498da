#include <algorithm>
#include <utility>

#include "impl/base/error.hpp"
#include "impl/compiler/hlsl/typed/conversions.hpp"
#include "impl/compiler/hlsl/typed/intrinsics.hpp"
#include "impl/compiler/hlsl/typed/reader.hpp"
#include "impl/compiler/hlsl/unit.hpp"

namespace gsb::compiler::hlsl::typed {
namespace {

constexpr const char* object_name = "hlsl_this";

Value variable_named(const std::string& name, const Type& type, Value::Storage storage) {
  return {.type = type, .text = name, .storage = storage, .variable = name, .is_simple = true};
}

// glslang would initialise a static local before the entry point, where the function's variables do not exist.
std::string initialised_when_reached(const Value& variable, const Value& value) {
  return fmt::format(
      "static {1}; static bool {0}_is_set = false; if (!{0}_is_set) {{ {2} = {3}; {0} = {0}_first; {0}_is_set = true; "
      "}} ",
      variable.text, variable.type.declaring(variable.text), variable.type.declaring(variable.text + "_first"),
      value.argument());
}

}  // namespace

std::string Reader::read_all() {
  while (!lexer.peek().empty()) global();
  return output_;
}

void Reader::global() {
  const Nesting nesting(depth_);
  const std::string mark = line_mark();
  const std::string hints = attributes();
  if (lexer.accept(";")) return;
  if (lexer.accept("typedef")) return type_aliases();
  if (lexer.accept("namespace")) {
    const std::string outer = scopes_.prefix;
    scopes_.prefix += lexer.take_name() + "::";
    lexer.expect("{");
    while (!lexer.accept("}")) global();
    scopes_.prefix = outer;
  } else if (lexer.accept("cbuffer") || lexer.accept("tbuffer")) {
    constant_buffer();
  } else if (const Specifiers given = specifiers(); lexer.peek(1) == "(" || lexer.peek(1) == "::") {
    const Definition definition = function_head(given.type, nullptr);
    if (definition.body > 0) return define(definition, hints);
    output_ += definition.head + "; ";
  } else {
    const std::string text = variables(given);
    output_ += mark + text;
  }
  output_ += std::exchange(uniform_copies_, "");
}

void Reader::constant_buffer() {
  std::string text = line_mark();
  text += "cbuffer " + lexer.take_name() + " { ";
  semantics();
  lexer.expect("{");
  while (!lexer.accept("}")) text += variables(specifiers());
  output_ += text + "}; ";
}

std::string Reader::variables(const Specifiers& specifiers, bool are_counters) {
  if (lexer.accept(";")) return "";
  std::string text;
  do {
    text += variable(specifiers, are_counters);
  } while (lexer.accept(","));
  lexer.expect(";");
  return text;
}

// glslang takes some names for keywords, types or functions, where HLSL goes by what follows them.
bool Reader::is_reserved(const std::string& name) const {
  return is_qualifier(name) || is_intrinsic(name) || scopes_.find_type(name) || !scopes_.find_functions(name).empty();
}

std::string Reader::local_name(const std::string& name, bool is_counter) {
  const Symbol& symbol = scopes_.declare(name);
  const bool hides = symbol.variable && (is_counter || symbol.is_loop_counter);
  return hides || is_reserved(name) ? scopes_.unique_name(name) : name;
}

std::string Reader::variable(const Specifiers& specifiers, bool is_counter) {
  const auto is = [&](const char* qualifier) { return specifiers.qualifiers.contains(qualifier); };
  const bool is_local = scopes_.is_in_function();
  const std::string name = lexer.take_name();
  Type type = with_lengths(specifiers.type);
  semantics();
  const std::optional<Value> value = lexer.accept("=") ? std::optional(initial_value(type)) : std::nullopt;
  if (!is_local) output_ += static_temporaries();
  const bool is_uniform = !is_local && !is("static") && !is("groupshared") && !value;
  const Value::Storage storage =
      is_uniform ? Value::Uniform : (!is_local || is("static") ? Value::Global : Value::Local);
  std::string spelt = is_local ? local_name(name, is_counter) : scopes_.flat_name(name);
  if (!is_local && !is_uniform && is_reserved(spelt)) spelt = scopes_.unique_name(spelt);
  Value variable = variable_named(spelt, type, is("const") ? Value::None : storage);
  variable.is_constant = is("const") && value && value->is_constant;
  if (variable.is_constant) variable.number = value->number;
  if (specifiers.is_constant_buffer) type.name = "ConstantBuffer<" + type.name + ">";
  std::string text = specifiers.kept();
  if (!is_local && value && !is("static")) text += "static ";
  if (variable.is_constant) text += "const ";
  text += type.declaring(variable.text) + (value ? " = " + value->argument() : "") + "; ";
  if (is_local && is("static") && value && !value->is_constant) text = initialised_when_reached(variable, *value);
  // HLSL lets a stage write to a uniform, which changes only its own copy.
  if (is_uniform && type.kind != Type::Object && copied_uniforms_.contains(variable.text)) {
    const std::string copy = variable.text + "Copy";
    uniform_copies_ += fmt::format("static {} = {}; ", variable.type.declaring(copy), variable.text);
    variable = variable_named(copy, Type(variable.type), Value::Global);
  }
  Symbol& symbol = scopes_.declare(name);
  symbol.variable = variable;
  symbol.is_loop_counter = is_counter;
  return text;
}

std::string Reader::static_temporaries() {
  std::string text;
  for (const std::string& declaration : std::exchange(frame.temporaries, {})) text += "static " + declaration;
  return text;
}

Value Reader::initial_value(Type& type) {
  if (lexer.peek() != "{") {
    Value value = with_own_precision(converted(frame, assignment(), type));
    if (type.is_array() && value.type.is_array()) type.lengths = value.type.lengths;
    return value;
  }
  Values list;
  add_list(list);
  return initialiser(frame, type, list);
}

void Reader::add_list(Values& list) {
  const Nesting nesting(depth_);
  lexer.expect("{");
  while (!lexer.accept("}")) {
    if (lexer.peek() == "{") {
      add_list(list);
    } else {
      list.push_back(assignment());
    }
    if (lexer.peek() != "}") lexer.expect(",");
  }
}

Reader::Definition Reader::function_head(const Type& result, const Type* owner) {
  const std::string mark = line_mark();
  const std::string outer = scopes_.prefix;
  std::string name = qualified_name();
  std::optional<Type> named_owner;
  if (const size_t colons = name.rfind("::"); colons != std::string::npos) {
    const std::vector<const Function*> declared = scopes_.find_functions(name);
    if (!declared.empty() && declared[0]->is_method) owner = &named_owner.emplace(declared[0]->parameters[0].type);
    scopes_.prefix += name.substr(0, colons + 2);
    name.erase(0, colons + 2);
  }
  Function function{.result = result, .is_method = owner != nullptr};
  std::string list;
  if (owner != nullptr) {
    function.parameters.push_back({.name = "this", .spelt = object_name, .type = *owner, .is_output = true});
    list = "inout " + owner->declaring(object_name);
  }
  lexer.expect("(");
  if (lexer.peek(1) == ")") lexer.accept("void");
  for (bool is_first = true; !lexer.accept(")"); is_first = false) {
    if (!is_first) lexer.expect(",");
    if (!list.empty()) list += ", ";
    function.parameters.push_back(parameter(list));
  }
  const std::string semantic = semantics();
  const std::string result_type = result.is_array() ? scopes_.unique_name("Array") : result.spelt();
  if (result.is_array()) output_ += "typedef " + result.declaring(result_type) + "; ";
  Definition definition{.parameters = function.parameters, .prefix = scopes_.prefix};
  definition.function = &declare_function(name, std::move(function));
  definition.head = fmt::format("{}{} {}({}){}", mark, result_type, definition.function->name, list, semantic);
  definition.body = lexer.accept(";") ? 0 : lexer.position;
  scopes_.prefix = outer;
  return definition;
}

Parameter Reader::parameter(std::string& text) {
  attributes();
  const Specifiers given = specifiers();
  const auto is = [&](const char* qualifier) { return given.qualifiers.contains(qualifier); };
  Parameter result{.name = lexer.is_name() ? lexer.take() : scopes_.unique_name("unnamed")};
  result.spelt = is_reserved(result.name) ? scopes_.unique_name(result.name) : result.name;
  result.type = with_lengths(given.type);
  result.is_input = !is("out") || is("in");
  result.is_output = is("out") || is("inout");
  text += given.kept() + result.type.declaring(result.spelt);
  text += semantics();
  if (!lexer.accept("=")) return result;
  // The value goes into a global, so that no name at the call can hide one of its own.
  const Value value = initial_value(result.type);
  const std::string name = scopes_.unique_name(result.name);
  output_ += static_temporaries();
  output_ += fmt::format("static {}{} = {}; ", value.is_constant ? "const " : "", result.type.declaring(name),
                         value.argument());
  result.default_value = variable_named(name, result.type, Value::None);
  return result;
}

Function& Reader::declare_function(const std::string& name, Function function) {
  std::vector<Function*>& overloads = scopes_.declare(name).functions;
  function.name = scopes_.flat_name(name);
  const auto type_of = [](const Parameter& each) { return each.type; };
  const auto described = [](const Parameter& each) { return each.type.described(); };
  bool clashes = is_intrinsic(function.name);
  for (Function* other : overloads) {
    if (std::ranges::equal(other->parameters, function.parameters, {}, described, described)) return *other;
    // glslang is given floats for halves, so it cannot tell such overloads apart.
    clashes |= std::ranges::equal(other->parameters, function.parameters, is_same, type_of, type_of);
  }
  if (clashes) function.name = scopes_.unique_name(function.name);
  return *overloads.emplace_back(&scopes_.functions.emplace_back(std::move(function)));
}

void Reader::define(const Definition& definition, const std::string& attributes) {
  const std::string outer = std::exchange(scopes_.prefix, definition.prefix);
  Function& function = *definition.function;
  if (function.is_method) {
    scopes_.open_block();
    const Value object = variable_named(object_name, function.parameters[0].type, Value::Local);
    for (const Member& member : object.type.structure->members)
      scopes_.declare(member.name).variable = member_of(frame, object, member.name);
  }
  scopes_.open_block();
  for (const Parameter& each : definition.parameters)
    scopes_.declare(each.name).variable = variable_named(each.spelt, each.type, Value::Local);
  result_ = function.result;
  frame.writes_globals = false;
  lexer.position = definition.body;
  std::string body = block();
  for (const std::string& declaration : std::exchange(frame.temporaries, {})) body.insert(1, declaration);
  function.writes_globals = frame.writes_globals;
  scopes_.close_block();
  if (function.is_method) scopes_.close_block();
  scopes_.prefix = outer;
  output_ += attributes + definition.head + " " + body;
}

}  // namespace gsb::compiler::hlsl::typed
