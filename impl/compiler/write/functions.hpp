// The functions of one effect, which share its tables and its varyings.
#pragma once

#include <set>

#include "impl/compiler/write/body.hpp"
#include "impl/effect/expansion.hpp"

namespace gsb::compiler {

class Functions {
 public:
  Functions(Graph& of, const Expansion& expansion);

  /// The arguments are Body's.
  Body body(const Ids& roots, Given given = {}, const std::string& vertex = "p.v[{}]");
  /// A function that returns the first of `outputs`, and sets the varyings `v` to any others.
  [[nodiscard]] std::string finish(Body& body, const std::string& signature, const Ids& outputs) const;
  /// Both in one.
  std::string returning(const std::string& signature, const Ids& outputs, Given given = {},
                        const std::string& vertex = "p.v[{}]");

  Graph& graph;
  Tables tables;

 private:
  const Expansion& expansion_;
  std::set<std::string> taken_;
};

}  // namespace gsb::compiler
