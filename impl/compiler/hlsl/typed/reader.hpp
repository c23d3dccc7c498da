// A recursive-descent reader of HLSL, which returns for each construct the text that glslang is given.
// Its parts are in read_expressions.cpp, read_statements.cpp, read_types.cpp and read_declarations.cpp.
// All throw InputError.
#pragma once

#include "impl/compiler/hlsl/typed/explicit_hlsl.hpp"
#include "impl/compiler/hlsl/typed/lexer.hpp"
#include "impl/compiler/hlsl/typed/scopes.hpp"

namespace gsb::compiler::hlsl::typed {

class Reader {
 public:
  /// Each of `written_uniforms` gets a copy, which takes its place.
  Reader(const Glsl& text, const Lines& row_major_lines, std::set<std::string> written_uniforms)
      : lexer(text), text_(text), row_major_lines_(row_major_lines), copied_uniforms_(std::move(written_uniforms)) {}

  /// Each line of the result begins with the position in `text` of the line that it stands for.
  std::string read_all();

  Lexer lexer;
  Frame frame;

 private:
  struct Specifiers {
    std::set<std::string> qualifiers;
    Type type;
    bool is_constant_buffer = false;  // of that type
    /// Those of the qualifiers that glslang is given, each with a space after it.
    [[nodiscard]] std::string kept() const;
  };
  /// A function whose head has been read.
  struct Definition {
    Function* function;
    std::vector<Parameter> parameters;  // with the names that this head gives them
    std::string head;
    std::string prefix;
    size_t body = 0;  // the position of its brace, or 0 if it has none
  };
  /// Refuses text that is nested so deeply that the stack would overflow, here or in glslang.
  class Nesting {
   public:
    explicit Nesting(int& depth);
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --depth_; }

   private:
    int& depth_;
  };

  Value expression();
  Value assignment();
  Value operation(int least_precedence);
  Value prefixed();
  Value postfixed(Value value);
  Value primary();
  Value subscript(const Value& whole);
  Value call(const std::string& name);
  Value call_method(const Value& object, const std::string& name, Values all);
  Values arguments();
  [[nodiscard]] bool is_cast();
  std::string qualified_name();

  std::string statement();
  std::string block();
  std::string branch();
  std::string condition();
  std::string if_statement();
  std::string for_statement(const std::string& attributes);
  std::string simple_statement(bool declares_counters);
  std::string attributes();
  [[nodiscard]] std::string line_mark() const;

  [[nodiscard]] bool is_declaration();
  Specifiers specifiers();
  Type type_name();
  Type template_of(const std::string& name, Type type);
  Type struct_type();
  void struct_member(const Type& owner, Structure& structure, std::vector<Definition>& methods);
  Type with_lengths(Type type);
  void type_aliases();
  std::string semantics();

  void global();
  void constant_buffer();
  std::string variables(const Specifiers& specifiers, bool are_counters = false);
  std::string variable(const Specifiers& specifiers, bool is_counter);
  [[nodiscard]] bool is_reserved(const std::string& name) const;
  std::string local_name(const std::string& name, bool is_counter);
  Value initial_value(Type& type);
  void add_list(Values& list);
  Definition function_head(const Type& result, const Type* owner);
  Parameter parameter(std::string& text);
  Function& declare_function(const std::string& name, Function function);
  void define(const Definition& definition, const std::string& attributes);
  std::string static_temporaries();

  const Glsl& text_;
  const Lines& row_major_lines_;
  std::set<std::string> copied_uniforms_;
  Scopes scopes_;
  std::string output_;          // all that is finished. A function is added last, so its local structs come before it
  Type result_;                 // of the function that is being read
  std::string uniform_copies_;  // their declarations, which must stand outside any constant buffer
  int depth_ = 0;
};

}  // namespace gsb::compiler::hlsl::typed
