// What a variable holds while a stage is traced: a node, or an array or a struct of such values.
#pragma once

#include <memory>

#include "impl/compiler/front/module.hpp"

namespace gsb::compiler {

struct Value {
  static constexpr Id none = ~0U;
  Id node = none;
  std::shared_ptr<const std::vector<Value>> parts{};

  static Value of(std::vector<Value> parts) { return {none, std::make_shared<std::vector<Value>>(std::move(parts))}; }
  [[nodiscard]] bool is_set() const { return node != none || parts; }
};

/// These throw NotProven: for doubles, and for a large array under an index that varies.
Value zero_value(Graph& graph, const Module& module, const cross::SPIRType& type);
Value constant_value(Graph& graph, const Module& module, uint32_t constant);
/// `path` has a node for each member, element, column or component on the way.
Value read_part(Graph& graph, const Value& whole, Words path);
Value with_part(Graph& graph, const Value& whole, Words path, const Value& part);
Value choose(Graph& graph, Id test, const Value& yes, const Value& no);

}  // namespace gsb::compiler
