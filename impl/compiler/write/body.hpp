// Nodes as the statements of one GLSL function.
#pragma once

#include <map>
#include <set>

#include "impl/compiler/write/tables.hpp"

namespace gsb::compiler {

using Given = std::map<Id, std::string>;

class Body {
 public:
  /// `roots` are all that value() will be asked for, and `given` is the GLSL of nodes that are there already. `vertex`
  /// is the GLSL of an input vertex, with {} for its number. No variable is named as one in `taken`.
  Body(const Graph& graph, Tables& tables, const std::set<std::string>& taken, const Ids& roots, Given given = {},
       std::string vertex = "p.v[{}]");

  /// An expression, after any statements that it needs. What is used once stays within the expression that uses it,
  /// so that only the chosen side of a `?:` is computed.
  std::string value(Id id);
  void add(const std::string& statement) { code += "  " + statement + ";\n"; }

  std::string code;

 private:
  std::string operand(Id id);
  std::string expression(const Node& node);
  std::string operation(const Node& node);
  std::string listed(const Ids& ids);

  const Graph& graph_;
  Tables& tables_;
  std::set<std::string> taken_;
  Given names_;
  std::string vertex_;
  std::map<Id, int> uses_;
  size_t choices_ = 0;
};

/// A name for the node's value that `taken` does not have, and which it has afterwards.
std::string fresh_name(const Node& node, std::set<std::string>& taken);

}  // namespace gsb::compiler
