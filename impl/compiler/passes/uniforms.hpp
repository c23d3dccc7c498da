// Uniforms stay symbols, as they are in a shipped program. Only one that decides what is emitted is pinned: it becomes
// a constant wherever it is read, so that the code is right for that value whatever the uniform is later set to.
#pragma once

#include <map>
#include <set>

#include "impl/compiler/compiler.hpp"
#include "impl/compiler/passes/values.hpp"

namespace gsb::compiler {

class UniformReader {
 public:
  /// With no `values`, not even an initialiser's is known.
  UniformReader(Graph& graph, std::optional<UniformValues> values, std::map<std::string, std::string> aliases)
      : graph_(graph), values_(std::move(values)), aliases_(std::move(aliases)) {}

  /// The part of a uniform or of a buffer that `path` leads to.
  Value read(const Module& module, uint32_t variable, Words path);

  /// Pins the uniforms of an integer or a test within `test` that the workload's values settle. Returns whether it has:
  /// what was traced before is then out of date.
  bool pin_within(Id test);

  std::vector<Assumption> assumptions;
  /// The entries among the values that those come from, each with the kind of its numbers.
  std::map<std::string, char> assumed;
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
    std::string entry;  // among the values
    std::string name;
    Id value;
  };

  Value read_at(const Module& module, const cross::SPIRType& type, Place place, Words path);
  void note_value(Id node, const Place& place);
  void pin(Id part);

  Graph& graph_;
  std::optional<UniformValues> values_;
  std::map<std::string, std::string> aliases_;
  std::unordered_map<Id, Known> known_;
  std::set<Id> examined_;
};

}  // namespace gsb::compiler
