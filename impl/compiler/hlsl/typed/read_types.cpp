#include <algorithm>
#include <utility>

#include "impl/base/error.hpp"
#include "impl/compiler/hlsl/typed/conversions.hpp"
#include "impl/compiler/hlsl/typed/layout.hpp"
#include "impl/compiler/hlsl/typed/reader.hpp"
#include "impl/compiler/hlsl/unit.hpp"

namespace gsb::compiler::hlsl::typed {

std::string Reader::Specifiers::kept() const {
  static const std::set<std::string> dropped{"const",   "unsigned", "inline", "row_major", "column_major",
                                             "uniform", "extern",   "shared", "volatile"};
  std::string text;
  for (const std::string& qualifier : qualifiers) text += dropped.contains(qualifier) ? "" : qualifier + " ";
  return text;
}

bool Reader::is_declaration() {
  if (!lexer.is_name()) return false;
  if (lexer.peek() == "struct" || lexer.peek() == "class") return true;
  const size_t start = lexer.position;
  const std::string name = qualified_name();
  const bool is_template = lexer.peek() == "<" && scopes_.find_variable(name) == nullptr;
  const bool result = lexer.is_name() || (is_template && scopes_.find_type(name));
  lexer.position = start;
  return result;
}

Reader::Specifiers Reader::specifiers() {
  Specifiers result;
  const GlslLine& line = text_[lexer.line()];
  while (is_qualifier(lexer.peek()) && lexer.is_name(1)) result.qualifiers.insert(lexer.take());
  Type& type = result.type;
  result.is_constant_buffer = lexer.peek() == "ConstantBuffer";
  const bool is_bare_unsigned = result.qualifiers.contains("unsigned") && !scopes_.find_type(lexer.peek());
  type = is_bare_unsigned || lexer.accept("unsigned") ? vector_of(Scalar::Uint) : type_name();
  while (lexer.peek() == "const") result.qualifiers.insert(lexer.take());
  if (result.qualifiers.contains("unsigned")) type.scalar = Scalar::Uint;
  if (type.rows > 0 && !type.is_emulated_matrix()) {
    type.is_row_major |= result.qualifiers.contains("row_major") || row_major_lines_.contains({line.file, line.number});
    type.is_row_major &= !result.qualifiers.contains("column_major");
  }
  return result;
}

Type Reader::type_name() {
  const Nesting nesting(depth_);
  if (lexer.accept("struct") || lexer.accept("class")) {
    if (lexer.peek() == "{" || lexer.peek(1) == "{" || lexer.peek(1) == ":") return struct_type();
  }
  const std::string name = qualified_name();
  const std::optional<Type> type = scopes_.find_type(name);
  if (!type) throw InputError("'{}' : nothing declares this type", name);
  if (!lexer.accept("<")) return *type;
  Type result = template_of(name, *type);
  lexer.expect(">");
  return result;
}

Type Reader::template_of(const std::string& name, Type type) {
  const Specifiers inner = specifiers();
  std::vector<uint32_t> sizes;
  while (lexer.accept(",")) {
    const std::optional<double> size = converted(frame, prefixed(), vector_of(Scalar::Int)).number;
    if (!size || *size < 1 || (type.is_numeric() && *size > 4))
      throw InputError("'{}' : it cannot have this size", name);
    sizes.push_back(static_cast<uint32_t>(*size));
  }
  if (name == "vector" && sizes.size() == 1) return vector_of(inner.type.scalar, sizes[0]);
  if (name == "matrix" && sizes.size() == 2) return matrix_of(inner.type.scalar, sizes[0], sizes[1]);
  if (type.kind != Type::Object) throw InputError("'{}' : it does not take these template arguments", name);
  Type element = inner.type;
  element.is_row_major = inner.qualifiers.contains("row_major");  // the pragma reaches only into structs
  if (name == "ConstantBuffer" || name == "TextureBuffer") return element;
  const bool is_default = name.starts_with("Texture") && type.element != nullptr && is_same(element, *type.element);
  type.element = std::make_shared<const Type>(element);
  if (is_default && name.find("MS") == std::string::npos) return type;  // one of many samples must name it
  if (name.ends_with("StructuredBuffer") && mixes_matrix_orders(element))
    type.stored = std::make_shared<const Type>(stored_type(element, scopes_.structures, output_));
  type.name += fmt::format("<{}{}{}>", inner.kept(), (type.stored ? *type.stored : element).spelt(),
                           sizes.empty() ? "" : fmt::format(", {}", sizes[0]));
  return type;
}

// Each struct is written at the top level, and its methods as functions after it.
Type Reader::struct_type() {
  const std::string mark = line_mark();
  const std::string name = lexer.is_name() ? lexer.take() : scopes_.unique_name("Unnamed");
  const bool is_local = scopes_.is_in_function();
  const std::string own_name = is_local ? scopes_.unique_name(name) : name;
  Structure& structure = scopes_.structures.emplace_back(Structure{scopes_.prefix + own_name + "::"});
  Type type{.kind = Type::Struct, .name = scopes_.flat_name(own_name), .structure = &structure};
  if (lexer.accept(":")) {
    structure.base = type_name().structure;
    if (structure.base == nullptr || !structure.base->is_complete)
      throw InputError("'{}' : only a struct can be its base", name);
    structure.members = structure.base->members;
  }
  scopes_.declare(name).type = type;
  const std::string outer = std::exchange(scopes_.prefix, structure.scope);
  std::vector<Definition> methods;
  lexer.expect("{");
  while (!lexer.accept("}")) struct_member(type, structure, methods);
  structure.is_complete = true;
  scopes_.prefix = outer;
  if (is_local && !methods.empty()) throw InputError("'{}' : a struct in a function cannot have methods here", name);
  output_ += mark + struct_declaration(type);
  for (const Definition& method : methods) output_ += method.head + "; ";
  const size_t end = lexer.position;
  for (const Definition& method : methods) {
    if (method.body > 0) define(method, "");
  }
  lexer.position = end;
  return type;
}

void Reader::struct_member(const Type& owner, Structure& structure, std::vector<Definition>& methods) {
  attributes();
  if (lexer.accept(";")) return;
  if (lexer.accept("typedef")) return type_aliases();
  const Specifiers given = specifiers();
  const bool is_static = given.qualifiers.contains("static");
  if (lexer.peek(1) == "(") {
    methods.push_back(function_head(given.type, is_static ? nullptr : &owner));
    if (methods.back().body > 0) lexer.take_bracketed();
  } else if (is_static) {
    const std::string text = variables(given);
    output_ += text;
  } else if (!lexer.accept(";")) {
    if (given.type.structure != nullptr && !given.type.structure->is_complete)
      throw InputError("'{}' : a struct cannot hold itself", owner.name);
    do {
      const std::string name = lexer.take_name();
      const Type type = with_lengths(given.type);
      structure.members.push_back({name, type, given.kept(), semantics()});
    } while (lexer.accept(","));
    lexer.expect(";");
  }
}

Type Reader::with_lengths(Type type) {
  std::vector<ArrayLength> lengths;
  while (lexer.accept("[")) {
    ArrayLength& length = lengths.emplace_back();
    if (lexer.accept("]")) continue;
    const Value value = converted(frame, expression(), vector_of(Scalar::Int));
    length = {static_cast<size_t>(std::max(value.number.value_or(0), 0.0)), value.argument()};
    lexer.expect("]");
  }
  type.lengths.insert(type.lengths.begin(), lengths.begin(), lengths.end());
  return type;
}

void Reader::type_aliases() {
  const Type type = specifiers().type;
  do {
    const std::string name = lexer.take_name();
    const Type alias = with_lengths(type);
    scopes_.declare(name).type = alias;
  } while (lexer.accept(","));
  lexer.expect(";");
}

// With any `register` and `packoffset`.
std::string Reader::semantics() {
  std::string text;
  while (lexer.accept(":")) {
    text += " : " + lexer.take_name();
    if (lexer.peek() == "(") text += lexer.take_bracketed();
  }
  return text;
}

}  // namespace gsb::compiler::hlsl::typed
