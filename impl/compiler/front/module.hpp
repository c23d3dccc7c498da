// One stage's SPIR-V, as SPIRV-Cross has parsed it. Nothing past this point knows what language it was written in.
#pragma once

#include <map>
#include <set>
#include <span>
#include <spirv_cross/spirv_glsl.hpp>

#include "impl/compiler/graph/graph.hpp"

namespace gsb::compiler {

namespace cross = spirv_cross;

using Words = std::span<const uint32_t>;

class Module : public cross::CompilerGLSL {
 public:
  explicit Module(const std::vector<uint32_t>& words);

  using CompilerGLSL::get;
  using CompilerGLSL::get_variable_data_type;
  using CompilerGLSL::ir;
  using CompilerGLSL::maybe_get;

  /// In the order of the code, with the opcode and the words after it.
  void for_each_instruction(const std::function<void(spv::Op, Words)>& visit) const;
  [[nodiscard]] Words operands(const cross::Instruction& instruction) const;

  [[nodiscard]] std::vector<uint32_t> variables(spv::StorageClass storage) const;
  /// Uniforms, samplers, uniform blocks and storage blocks.
  [[nodiscard]] std::vector<uint32_t> resources() const;
  [[nodiscard]] const cross::SPIRType& type_of(uint32_t variable) const;
  /// Without its arrays.
  [[nodiscard]] const cross::SPIRType& innermost(const cross::SPIRType& type) const { return get_type(type.self); }
  [[nodiscard]] bool is_block(const cross::SPIRType& type) const;
  [[nodiscard]] bool is_storage_block(uint32_t variable) const;
  /// "std140", "std430", "shared" or "packed"; and whether its members have offsets of their own.
  [[nodiscard]] std::pair<std::string, bool> packing_of(uint32_t variable);
  /// Whether the code names the variable; or, for a block, that member.
  [[nodiscard]] bool uses(uint32_t variable) const { return used_.contains(variable); }
  [[nodiscard]] bool uses(uint32_t variable, uint32_t member) const;
  /// The names of the members of structs that the code reads. To copy a whole struct is to read none.
  [[nodiscard]] std::set<std::string> members_read() const;
  /// As GLSL has it, without array brackets.
  [[nodiscard]] std::string type_name(const cross::SPIRType& type);
  /// As GLSL's `layout` has it: "rgba8". Empty for an image that has none, and for any other type.
  [[nodiscard]] std::string image_format(const cross::SPIRType& type);

 private:
  std::map<uint32_t, std::set<uint32_t>> used_;  // members; ~0 for all of them
};

/// Of a number, a vector, a matrix, a sampler or an image; nothing for anything else, and for numbers that are not of
/// 32 bits.
std::optional<Type> simple_type(const cross::SPIRType& type);

/// "[2][3]", or nothing.
std::string brackets_of(const cross::SPIRType& type);

/// All of a constant's numbers, in order.
Numbers numbers_of(const Module& module, uint32_t constant);

}  // namespace gsb::compiler
