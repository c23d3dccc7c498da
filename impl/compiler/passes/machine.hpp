// Runs one stage on nodes in place of numbers. It follows a test that is known, so loops unroll; at any other it takes
// both ways, and joins them where they meet.
#pragma once

#include <map>
#include <set>

#include "impl/compiler/front/interface.hpp"
#include "impl/compiler/passes/paths.hpp"
#include "impl/compiler/passes/uniforms.hpp"

namespace gsb::compiler {

/// A uniform has been pinned, so the trace must begin again.
struct Retrace : std::exception {};

class Machine {
 public:
  /// Hears of each EmitVertex, and with `false` of each EndPrimitive.
  using Listener = std::function<void(Path& path, bool vertex)>;

  Machine(Graph& graph, const Module& module, UniformReader& uniforms, uint32_t max_vertices = ~0U);

  /// Every variable is zero.
  [[nodiscard]] Path start() const;
  Id get(Path& path, const Leaf& leaf);
  /// `vertex` is for a geometry shader's input.
  void set(Path& path, const Leaf& leaf, Id value, std::optional<uint32_t> vertex = {});
  /// Throws NotProven and Retrace.
  Path run(Path path, Listener listener = {});

  bool met_open_loop = false;  // one whose turns the input decides
  /// It then leaves an open loop after three turns, and takes zero for what it does not know. That proves nothing.
  bool sketches = false;

 private:
  struct Pointer {
    uint32_t variable = 0;
    Ids path{};
  };
  /// The paths that wait for a block, by its place in the function.
  using Waiting = std::map<uint32_t, std::vector<Path>>;

  void order_blocks(uint32_t block, std::vector<uint32_t>& reversed);
  Path call(uint32_t function, Path path);
  void sketch(spv::Op op, Words words, Path& path);
  void execute(spv::Op op, Words words, Path& path);
  void leave_block(const cross::SPIRBlock& block, Path path, Waiting& waiting);
  void branch(Id test, const cross::SPIRBlock& from, uint32_t to, Path path, Waiting& waiting);
  void jump(const cross::SPIRBlock& from, uint32_t to, Path path, Waiting& waiting);
  Value value_of(uint32_t id, Path& path);
  [[nodiscard]] Pointer pointer_of(uint32_t id) const;
  Value& held_in(uint32_t variable, Path& path);

  Graph& graph_;
  const Module& module_;
  UniformReader& uniforms_;
  uint32_t max_vertices_;
  Listener listener_;
  std::unordered_map<uint32_t, size_t> slots_;     // a variable's, in a path; a function has one for its result
  std::unordered_map<uint32_t, uint32_t> places_;  // a block's, after all that lead to it but for loops
  std::vector<uint32_t> blocks_;
  std::set<uint32_t> loop_exits_;
  std::map<uint32_t, uint32_t> sketched_turns_;  // of each open loop, by its exit
  // One set serves all paths: glslang carries whatever a loop changes in a variable, and GLSL has no recursion.
  std::vector<Value> results_;
  std::unordered_map<uint32_t, Pointer> pointers_;
  uint64_t steps_ = 0;
};

}  // namespace gsb::compiler
