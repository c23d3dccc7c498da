// Which of a geometry shader's calls to emit make which vertex, for code that runs the shader itself in another stage.
// All of it holds for every input, and for every value of the uniforms, the textures and the buffers.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

namespace gsb::compiler {

struct Emissions {
  static constexpr int32_t several_inputs = -1;

  struct Call {
    uint32_t slot = 0;      // its invocation times the stride, plus the calls before it in that invocation
    uint32_t corner = 0;    // calls with the same number emit the same vertex, under the same tests
    int32_t input = 0;      // the one input vertex that it and its tests need
    uint32_t function = 0;  // calls with the same number do the same, each to its own input vertex; 0 matches none
  };

  uint32_t most_primitives = 0;  // of an invocation; 0 if that is not known
  /// Whether each strip is always the same or else left out whole, together with all that follow it in its invocation.
  bool are_fixed = false;
  uint32_t stride = 0;
  std::vector<std::vector<Call>> strips{};
  /// Whether the request's rival emits one point for each slot: that call's vertex, or `nowhere` if it is not made.
  bool rival_agrees = false;
};

/// Gives equal keys the same number, counting from 0.
template <class Key>
class Numbering {
 public:
  uint32_t operator()(const Key& key) {
    return numbers_.try_emplace(key, static_cast<uint32_t>(numbers_.size())).first->second;
  }

 private:
  std::map<Key, uint32_t> numbers_;
};

}  // namespace gsb::compiler
