// The top-level declarations of preprocessed HLSL: enough to find an entry point's signature and to edit the text.
// Function bodies are not read, and what is wrong with the text is left to the compiler to say.
#pragma once

#include <set>

#include "impl/gl/token_text.hpp"

namespace gsb::compiler::hlsl {

/// A global, a parameter, a struct's member, or what a function returns.
struct Declared {
  std::set<std::string> qualifiers{};
  std::string type{};  // "float4", "TriangleStream"
  std::string of{};    // the type within < >
  std::string name{};
  std::vector<std::string> lengths{};
  std::string semantic{};  // in upper case
  TokenRange all{};        // with the qualifiers and the type, which several may share
  size_t name_token = 0;
  TokenRange extras{};  // semantic, register, annotations, sampler state
  TokenRange value{};   // from its `=`

  [[nodiscard]] bool is(const std::string& qualifier) const { return qualifiers.contains(qualifier); }
  [[nodiscard]] bool is_stream() const { return !of.empty() && type.ends_with("Stream"); }
};

struct Item {
  enum Kind { Variable, Function, Struct, Typedef, Technique, Other };
  Kind kind = Other;
  TokenRange all{};  // of a variable, from its name to its , or ;
  std::string name{};
  std::vector<Declared> parts{};                   // the parameters or the members
  Declared result{};                               // of a function; the variable; or what a typedef stands for
  std::map<std::string, TokenRange> attributes{};  // each within its [ ], by its name in lower case
  TokenRange body{};                               // with its braces
};

/// Whether the word can stand before a type.
bool is_qualifier(const std::string& word);

class Unit : public TokenText {
 public:
  explicit Unit(Glsl text);

  /// The last of that name. A function has a body.
  [[nodiscard]] const Item* find(Item::Kind kind, const std::string& name) const;
  /// Without typedefs.
  [[nodiscard]] std::string resolved(std::string type) const;
  /// Whether the token is in one of gsbench's own files.
  [[nodiscard]] bool is_ours(size_t token) const;

  /// The first of those signs outside any brackets, or the bracket that closes what `at` is in.
  [[nodiscard]] size_t skip_to(size_t at, std::string_view signs) const;

  /// A constant buffer is none: its members are.
  std::vector<Item> items;
  /// What lies between the items: the wrapping of those buffers, variables' types, and stray semicolons.
  std::vector<TokenRange> gaps;

 private:
  [[nodiscard]] bool is_scope_sign(size_t at) const { return word(at) == ":" && word(at + 1) == ":"; }
  size_t read_item(size_t at);
  size_t read_struct(size_t at, Item& item);
  size_t read_function(size_t at, Item& item);
  size_t read_type(size_t at, Declared& declared) const;
  size_t read_declarator(size_t at, Declared& declared) const;
  size_t read_variables(size_t at, const Declared& declared, std::vector<Declared>& all) const;
};

}  // namespace gsb::compiler::hlsl
