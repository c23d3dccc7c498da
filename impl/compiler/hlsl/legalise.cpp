#include "impl/compiler/hlsl/legalise.hpp"

#include <algorithm>
#include <set>
#include <span>
#include <spirv_cross/spirv_glsl.hpp>

#include "impl/base/error.hpp"

namespace gsb::compiler::hlsl {
namespace {

class Legaliser {
 public:
  explicit Legaliser(const Glsl& text) : text_(text) {}

  /// Returns whether the instruction stays.
  bool visit(uint32_t& op, std::span<uint32_t> operands) {
    if (op == spv::OpLine) line_ = std::clamp<size_t>(operands[1], 1, text_.size()) - 1;
    // HLSL's % and fmod take the sign of the dividend, and glslang gives them that of the divisor.
    if (op == spv::OpFMod || op == spv::OpSMod) op = op == spv::OpFMod ? spv::OpFRem : spv::OpSRem;
    return follow_textures(op, operands);
  }

 private:
  [[noreturn]] void fail(const char* problem) const {
    throw InputError("{}:{}: {}", text_[line_].file, text_[line_].number, problem);
  }

  // glslang copies a texture or a sampler into a local variable to pass it on, and GLSL has no such variables.
  bool follow_textures(uint32_t op, std::span<uint32_t> operands) {
    if (op == spv::OpTypeImage || op == spv::OpTypeSampler) opaque_.insert(operands[0]);
    if (op == spv::OpTypePointer && operands[1] == spv::StorageClassFunction && opaque_.contains(operands[2]))
      pointers_.insert(operands[0]);
    if (op == spv::OpVariable && pointers_.contains(operands[0])) return !stands_for_.emplace(operands[1], 0).second;
    for (uint32_t& pointer : op == spv::OpLoad ? operands.subspan(2, 1)
                                               : operands.subspan(op == spv::OpFunctionCall ? 3 : operands.size())) {
      if (!stands_for_.contains(pointer)) continue;
      pointer = stands_for_[pointer];
      if (pointer == 0) fail("this texture has no value");
    }
    if (op == spv::OpLoad && opaque_.contains(operands[0])) loaded_from_[operands[1]] = operands[2];
    if (op != spv::OpStore || !stands_for_.contains(operands[0])) return true;
    if (stands_for_[operands[0]] != 0 || !loaded_from_.contains(operands[1]))
      fail("OpenGL cannot choose a texture as the shader runs, nor return one from a function");
    stands_for_[operands[0]] = loaded_from_[operands[1]];
    return false;
  }

  const Glsl& text_;
  size_t line_ = 0;
  std::set<uint32_t> opaque_;  // types
  std::set<uint32_t> pointers_;
  std::map<uint32_t, uint32_t> stands_for_;
  std::map<uint32_t, uint32_t> loaded_from_;
};

}  // namespace

std::vector<uint32_t> legalised(const std::vector<uint32_t>& words, const Glsl& text) {
  Legaliser legaliser(text);
  std::vector<uint32_t> result(words.begin(), words.begin() + 5);
  for (size_t at = 5; at < words.size(); at += words[at] >> 16) {
    uint32_t op = words[at] & 0xFFFF;
    std::vector<uint32_t> operands(&words[at] + 1, &words[at] + (words[at] >> 16));
    if (!legaliser.visit(op, operands)) continue;
    result.push_back((words[at] & 0xFFFF0000) | op);
    result.insert(result.end(), operands.begin(), operands.end());
  }
  return result;
}

}  // namespace gsb::compiler::hlsl
