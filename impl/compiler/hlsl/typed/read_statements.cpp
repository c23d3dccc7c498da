#include "impl/base/error.hpp"
#include "impl/compiler/hlsl/typed/conversions.hpp"
#include "impl/compiler/hlsl/typed/reader.hpp"

namespace gsb::compiler::hlsl::typed {

std::string Reader::line_mark() const { return fmt::format("\n{} ", lexer.line()); }

std::string Reader::attributes() {
  std::string text;
  while (lexer.peek() == "[") text += lexer.take_bracketed();
  return text;
}

std::string Reader::block() {
  std::string text = "{";
  lexer.expect("{");
  while (!lexer.accept("}")) text += statement();
  return text + "}";
}

// The body of a test or a loop. It gets braces, since one statement may become several.
std::string Reader::branch() {
  scopes_.open_block();
  std::string text = lexer.peek() == "{" ? block() : "{" + statement() + "}";
  scopes_.close_block();
  return text;
}

std::string Reader::condition() {
  const Value value = expression();
  if (value.type.components() > 1)
    throw InputError("a condition must be a scalar, and is a {}", value.type.described());
  return converted(frame, value, vector_of(Scalar::Bool)).argument();
}

std::string Reader::if_statement() {
  std::string text;
  do {
    lexer.expect("(");
    text += "if (" + condition() + ") ";
    lexer.expect(")");
    text += branch();
    if (!lexer.accept("else")) return text;
    text += line_mark() + "else ";
  } while (lexer.accept("if"));
  return text + branch();
}

// For Microsoft's compilers a counter outlives its loop, and then hides any other variable of its name.
std::string Reader::for_statement(const std::string& attributes) {
  lexer.expect("(");
  std::string text = simple_statement(true);
  text += attributes + "for (; ";
  if (lexer.peek() != ";") text += condition();
  lexer.expect(";");
  text += "; ";
  if (lexer.peek() != ")") text += expression().operand();
  lexer.expect(")");
  return text + ") " + branch();
}

std::string Reader::simple_statement(bool declares_counters) {
  if (lexer.accept(";")) return "";
  if (is_declaration()) return variables(specifiers(), declares_counters);
  const Value value = expression();
  lexer.expect(";");
  return "(" + value.setup + value.text + "); ";  // glslang takes a constructor at the start for a declaration
}

std::string Reader::statement() {
  const Nesting nesting(depth_);
  const std::string mark = line_mark();
  const std::string hints = attributes();
  const std::string word = lexer.peek();
  if (word == "{") return mark + branch();
  if (lexer.accept("if")) return mark + hints + if_statement();
  if (lexer.accept("for")) return mark + for_statement(hints);
  std::string text;
  if (lexer.accept("while") || lexer.accept("switch")) {
    lexer.expect("(");
    text = word == "while" ? condition() : converted(frame, expression(), vector_of(Scalar::Int)).argument();
    lexer.expect(")");
    return fmt::format("{}{}{} ({}) {}", mark, hints, word, text, branch());
  }
  if (lexer.accept("case") || lexer.accept("default")) {
    if (word == "case") text = converted(frame, operation(1), vector_of(Scalar::Int)).operand();
    lexer.expect(":");
    return fmt::format("{}{} {}:", mark, word, text);
  }
  if (lexer.accept("typedef")) {
    type_aliases();
    return "";
  }
  if (lexer.accept("do")) {
    text = hints + "do " + branch();
    text += line_mark();
    lexer.expect("while");
    lexer.expect("(");
    text += "while (" + condition() + ")";
    lexer.expect(")");
  } else if (lexer.accept("return")) {
    if (lexer.peek() != ";" && result_.kind == Type::Void) text = expression().operand() + "; ";
    text += lexer.peek() == ";" ? "return" : "return " + converted(frame, expression(), result_).argument();
  } else if (word == "break" || word == "continue" || word == "discard") {
    text = lexer.take();
  } else {
    return mark + simple_statement(false);
  }
  lexer.expect(";");
  return mark + text + ";";
}

}  // namespace gsb::compiler::hlsl::typed
