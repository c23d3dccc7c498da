// A backward slice (Weiser, "Program slicing") from EmitVertex, EndPrimitive and the exits of loops. An instruction is
// in it if one that is reads its result, or a variable that it stores to; and so is each `if` around it. A store to a
// local variable counts only if such a read comes later in the code, or in the same loop. A store to any other, or to a
// part of one, always counts, which can only make the slice larger. glslang writes the blocks of an `if` or a loop
// between its header and its merge block, so their nesting can be read off the order of the code.
#include "impl/compiler/passes/count_slice.hpp"

#include <algorithm>

namespace gsb::compiler {
namespace {

class CountSlicer {
 public:
  CountSlicer(const Module& module, std::set<uint32_t> counted) : ids_(std::move(counted)) {
    module.for_each_instruction([&](spv::Op op, Words operands) { read(op, operands); });
  }

  CountSlice run() {
    for (size_t known = ~size_t{0}; known != ids_.size() + steps_;) {
      known = ids_.size() + steps_;
      for (size_t i = code_.size(); i-- > 0;) {
        if (code_[i].op == spv::OpFunctionCall) link_arguments(code_[i]);
        if (!code_[i].is_in_slice && belongs(code_[i])) take(i);
      }
    }
    CountSlice slice{ids_, {}};
    for (const Instruction& each : code_) {
      if (each.merge != 0 && !each.is_in_slice) slice.idle_branches.insert(each.merge);
    }
    return slice;
  }

 private:
  struct Instruction {
    spv::Op op;
    Words operands;
    uint32_t function = 0;
    size_t place = 0;    // in the code
    size_t horizon = 0;  // the last place that may run before it: its own, or the end of the loops around it
    std::optional<size_t> within{};  // the branch of the innermost `if` or `switch` around it
    uint32_t merge = 0;              // if it is such a branch
    bool is_exit = false;            // a `break` or a `continue`
    bool is_in_slice = false;
  };

  void read(spv::Op op, Words operands) {
    if (op == spv::OpFunction) function_ = operands[1];
    if (op == spv::OpFunctionParameter) parameters_[function_].push_back(operands[1]);
    if (op == spv::OpVariable || op == spv::OpFunctionParameter) roots_[operands[1]] = operands[1];
    if (op == spv::OpAccessChain || op == spv::OpInBoundsAccessChain) roots_[operands[1]] = roots_[operands[2]];
    if (function_ == 0 || op == spv::OpLine || op == spv::OpNoLine || op == spv::OpFunction) return;
    if (op == spv::OpLabel && !open_.empty() && code_[open_.back()].merge == operands[0]) open_.pop_back();
    if (op == spv::OpVariable) live_until_[operands[1]] = 0;
    if (op == spv::OpLoopMerge) exits_.insert({operands[0], operands[1]});
    if (op == spv::OpLoopMerge && outer_loop_merge_ == 0) outer_loop_merge_ = operands[0];
    if (op == spv::OpLabel && operands[0] == outer_loop_merge_) {
      for (size_t i = outer_block_; i < code_.size(); ++i) code_[i].horizon = code_.size();
      outer_loop_merge_ = 0;
    }
    if (op == spv::OpLabel && outer_loop_merge_ == 0) outer_block_ = code_.size();
    Instruction next{op, operands, function_, code_.size(), code_.size()};
    if (!open_.empty()) next.within = open_.back();
    next.is_exit = op == spv::OpBranch && exits_.contains(operands[0]);
    if (!code_.empty() && code_.back().op == spv::OpSelectionMerge) {
      next.merge = code_.back().operands[0];
      open_.push_back(code_.size());
      if (op == spv::OpSwitch) exits_.insert(next.merge);
    }
    code_.push_back(next);
  }

  // Whether the slice may read what that instruction stores through this pointer.
  [[nodiscard]] bool is_live(uint32_t pointer, const Instruction& at) const {
    if (!roots_.contains(pointer) || !ids_.contains(roots_.at(pointer))) return false;
    const auto local = live_until_.find(roots_.at(pointer));
    return local == live_until_.end() || at.place <= local->second;
  }

  void need(uint32_t id, const Instruction& reader) {
    ids_.insert(id);
    const auto local = roots_.contains(id) ? live_until_.find(roots_.at(id)) : live_until_.end();
    if (local == live_until_.end() || local->second >= reader.horizon) return;
    local->second = reader.horizon;
    ++steps_;
  }

  // An argument and its parameter are one variable.
  void link_arguments(const Instruction& call) {
    const Words operands = call.operands;
    const Ids& parameters = parameters_[operands[2]];
    for (size_t i = 0; i < parameters.size(); ++i) {
      if (is_live(operands[3 + i], call)) ids_.insert(parameters[i]);
      if (ids_.contains(parameters[i])) need(operands[3 + i], call);
    }
    if (ids_.contains(operands[1])) ids_.insert(operands[2]);  // which stands for the value that it returns
  }

  [[nodiscard]] bool belongs(const Instruction& each) const {
    const Words operands = each.operands;
    switch (each.op) {
      case spv::OpEmitVertex:
      case spv::OpEndPrimitive:
      case spv::OpEmitStreamVertex:
      case spv::OpEndStreamPrimitive:
      case spv::OpLoopMerge:
      case spv::OpSwitch: return true;
      case spv::OpBranchConditional: return each.merge == 0;  // a loop's
      case spv::OpBranch: return each.is_exit;
      case spv::OpSelectionMerge: return false;
      case spv::OpLabel: return ids_.contains(operands[0]);  // an OpPhi names it
      case spv::OpStore:
      case spv::OpCopyMemory: return is_live(operands[0], each);
      case spv::OpReturn:
      case spv::OpReturnValue: return functions_.contains(each.function) || ids_.contains(each.function);
      case spv::OpFunctionCall: return functions_.contains(operands[2]) || ids_.contains(operands[1]);
      case spv::OpExtInst:  // modf and frexp store to an argument
        return ids_.contains(operands[1]) ||
               std::ranges::any_of(operands.subspan(4), [&](uint32_t id) { return is_live(id, each); });
      default: return operands.size() > 1 && ids_.contains(operands[1]);
    }
  }

  // A literal that is left among them only makes the slice larger.
  static Words ids_read_by(const Instruction& each) {
    switch (each.op) {
      case spv::OpBranch:
      case spv::OpLoopMerge:
      case spv::OpVariable:
      case spv::OpFunctionCall: return {};
      case spv::OpBranchConditional:
      case spv::OpSwitch: return each.operands.first(1);
      case spv::OpCompositeExtract: return each.operands.subspan(2, 1);
      case spv::OpCompositeInsert:
      case spv::OpVectorShuffle: return each.operands.subspan(2, 2);
      case spv::OpExtInst: return each.operands.subspan(4);
      default: return each.operands;
    }
  }

  void take(size_t first) {
    for (std::optional<size_t> i = first; i && !code_[*i].is_in_slice; i = code_[*i].within) {
      Instruction& each = code_[*i];
      each.is_in_slice = true;
      ++steps_;
      functions_.insert(each.function);
      for (const uint32_t id : ids_read_by(each)) need(id, each);
    }
  }

  std::vector<Instruction> code_;
  std::map<uint32_t, uint32_t> roots_;  // the variable that each pointer is into
  std::map<uint32_t, Ids> parameters_;  // of each function
  // These are for reading the code.
  uint32_t function_ = 0;
  std::vector<size_t> open_;       // the branches whose merge blocks have not come yet
  uint32_t outer_loop_merge_ = 0;  // while in a loop
  size_t outer_block_ = 0;         // where the last block outside any loop began, or the header of this one
  std::set<uint32_t> exits_;       // the blocks that a `break` or a `continue` may go to

  std::set<uint32_t> ids_;
  std::set<uint32_t> functions_;           // that have an instruction in the slice
  std::map<uint32_t, size_t> live_until_;  // for each local variable, the last place from which the slice may read it
  size_t steps_ = 0;                       // by which it has grown
};

}  // namespace

CountSlice slice_for_count(const Module& module, std::set<uint32_t> counted) {
  return CountSlicer(module, std::move(counted)).run();
}

}  // namespace gsb::compiler
