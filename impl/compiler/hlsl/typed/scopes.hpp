// What each name stands for, at the place that is being read.
#pragma once

#include <deque>
#include <map>

#include "impl/compiler/hlsl/typed/functions.hpp"

namespace gsb::compiler::hlsl::typed {

struct Symbol {
  std::optional<Value> variable;
  std::optional<Type> type;
  std::vector<Function*> functions;
  bool is_loop_counter = false;
};

class Scopes {
 public:
  void open_block() { blocks_.emplace_back(); }
  void close_block() { blocks_.pop_back(); }
  [[nodiscard]] bool is_in_function() const { return !blocks_.empty(); }

  /// In the innermost block, or else in the namespace. It may be there already.
  Symbol& declare(const std::string& name);
  /// These take a name as it is written, perhaps with "::" in it.
  [[nodiscard]] const Value* find_variable(const std::string& name) const;
  [[nodiscard]] std::optional<Type> find_type(const std::string& name) const;
  [[nodiscard]] std::vector<const Function*> find_functions(const std::string& name) const;
  [[nodiscard]] std::vector<const Function*> find_methods(const Structure& structure, const std::string& name) const;

  /// glslang is given no namespaces, so there "a::name" is "a_name".
  [[nodiscard]] std::string flat_name(const std::string& name) const;
  /// A name that begins so, and that nothing else has.
  std::string unique_name(const std::string& stem);

  /// The namespace or the struct that is being read: "", or "Outer::Inner::".
  std::string prefix;
  std::deque<Structure> structures;
  std::deque<Function> functions;

 private:
  /// From the innermost outwards.
  [[nodiscard]] std::vector<const Symbol*> symbols(const std::string& name) const;

  std::map<std::string, Symbol> globals_;
  std::deque<std::map<std::string, Symbol>> blocks_;
  size_t names_made_ = 0;
};

}  // namespace gsb::compiler::hlsl::typed
