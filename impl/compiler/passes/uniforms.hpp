// Uniforms stay symbols, as they are in a shipped program. Only where one decides what is emitted is its value used.
#pragma once

#include <map>
#include <set>

#include "impl/compiler/compiler.hpp"
#include "impl/compiler/passes/values.hpp"

namespace gsb::compiler {

class UniformReader {
 public:
  UniformReader(Graph& graph, UniformValues values, std::map<std::string, std::string> aliases)
      : graph_(graph), values_(std::move(values)), aliases_(std::move(aliases)) {}

  /// The part of a uniform or of a buffer that `path` leads to.
  Value read(const Module& module, uint32_t variable, Words path);

  enum class Pinned { Nothing, Tests, Integers };
  /// Pins each whole number and each test within `test` that the workload's uniforms settle. Whatever was traced with
  /// a number before it was pinned is out of date.
  Pinned pin_within(Id test);

  /// The uniforms that something pinned was made of.
  std::set<std::string> assumed;
  /// The name in a manifest, without indices, of each uniform that has been read.
  std::unordered_map<Id, std::string> keys;

 private:
  struct Place {
    std::string glsl;
    Ids indices{};
    std::string name{};     // in the manifest, without the block
    std::string block{};    // with its dot
    std::string element{};  // the last index, if it comes last
  };
  struct Known {
    std::string name;
    Id value;
  };

  Value read_at(const Module& module, const cross::SPIRType& type, Place place, Words path);
  void note_value(Id node, const Place& place);

  Graph& graph_;
  UniformValues values_;
  std::map<std::string, std::string> aliases_;
  std::unordered_map<Id, Known> known_;
  std::set<Id> examined_;
};

}  // namespace gsb::compiler
