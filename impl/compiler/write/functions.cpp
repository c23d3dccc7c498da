#include "impl/compiler/write/functions.hpp"

#include "impl/base/text.hpp"

namespace gsb::compiler {

Functions::Functions(Graph& of, const Expansion& expansion) : graph(of), expansion_(expansion) {
  for (const std::string_view word : words_in(expansion.resources)) taken_.emplace(word);
}

Body Functions::body(const Ids& roots, Given given, const std::string& vertex) {
  return {graph, tables, taken_, roots, std::move(given), vertex};
}

std::string Functions::finish(Body& body, const std::string& signature, const Ids& outputs) const {
  for (size_t i = 1; i < outputs.size(); ++i)
    body.add(fmt::format("v.{} = {}", expansion_.varyings[i - 1].name, body.value(outputs[i])));
  body.add("return " + body.value(outputs[0]));
  return fmt::format("\n{} {{\n{}}}\n", signature, body.code);
}

std::string Functions::returning(const std::string& signature, const Ids& outputs, Given given,
                                 const std::string& vertex) {
  Body statements = body(outputs, std::move(given), vertex);
  return finish(statements, signature, outputs);
}

}  // namespace gsb::compiler
