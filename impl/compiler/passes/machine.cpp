#include "impl/compiler/passes/machine.hpp"

#include <algorithm>
#include <utility>

#include "impl/compiler/passes/operations.hpp"

namespace gsb::compiler {
namespace {

constexpr uint64_t most_steps = 2'000'000;
constexpr size_t most_tests = 300;  // on one path: a loop that emits needs no more turns

Ids path_nodes(Graph& graph, const Leaf& leaf, std::optional<uint32_t> vertex = {}) {
  Ids nodes;
  if (vertex) nodes.push_back(graph.integer(*vertex));
  for (const uint32_t step : leaf.path) nodes.push_back(graph.integer(step));
  return nodes;
}

}  // namespace

Machine::Machine(Graph& graph, const Module& module, UniformReader& uniforms, uint32_t max_vertices)
    : graph_(graph), module_(module), uniforms_(uniforms), max_vertices_(max_vertices), results_(module.ir.ids.size()) {
  module.ir.for_each_typed_id<cross::SPIRVariable>([&](uint32_t id, const cross::SPIRVariable& variable) {
    if (variable.storage != spv::StorageClassUniform && variable.storage != spv::StorageClassUniformConstant &&
        variable.storage != spv::StorageClassStorageBuffer)
      slots_.emplace(id, slots_.size());
  });
  module.ir.for_each_typed_id<cross::SPIRFunction>([&](uint32_t id, const cross::SPIRFunction& function) {
    slots_.emplace(id, slots_.size());
    std::vector<uint32_t> reversed;
    order_blocks(function.entry_block, reversed);
    for (size_t i = reversed.size(); i-- > 0;) {
      places_[reversed[i]] = static_cast<uint32_t>(blocks_.size());
      blocks_.push_back(reversed[i]);
    }
  });
}

// Depth first, and where a construct ends before what is in it. So the end comes after all of it, once reversed.
void Machine::order_blocks(uint32_t block, std::vector<uint32_t>& reversed) {
  if (block == 0 || !places_.emplace(block, 0).second) return;
  if (places_.size() > 3000) throw NotProven("it has too many branches to follow");
  const auto& each = module_.get<cross::SPIRBlock>(block);
  if (each.merge == cross::SPIRBlock::MergeLoop) loop_exits_.insert(each.merge_block);
  for (const uint32_t next :
       {each.merge_block, each.continue_block, each.next_block, each.default_block, each.false_block, each.true_block})
    order_blocks(next, reversed);
  for (size_t i = each.cases_32bit.size(); i-- > 0;) order_blocks(each.cases_32bit[i].block, reversed);
  reversed.push_back(block);
}

Path Machine::start() const { return {.variables = std::vector<Value>(slots_.size()), .emitted = graph_.integer(0)}; }

Value& Machine::held_in(uint32_t variable, Path& path) {
  Value& value = path.variables[slots_.at(variable)];
  if (value.is_set()) return value;
  const uint32_t initialiser = module_.get<cross::SPIRVariable>(variable).initializer;
  return value = initialiser != 0 ? constant_value(graph_, module_, initialiser)
                                  : zero_value(graph_, module_, module_.type_of(variable));
}

Id Machine::get(Path& path, const Leaf& leaf) {
  if (leaf.variable == 0) return graph_.zero(leaf.type);
  return read_part(graph_, held_in(leaf.variable, path), path_nodes(graph_, leaf)).node;
}

void Machine::set(Path& path, const Leaf& leaf, Id value, std::optional<uint32_t> vertex) {
  Value& whole = held_in(leaf.variable, path);
  whole = with_part(graph_, whole, path_nodes(graph_, leaf, vertex), {value});
}

Path Machine::run(Path path, Listener listener) {
  listener_ = std::move(listener);
  // Unlike a local variable, these are relied on to be zero on the way that does not set them.
  for (const auto storage : {spv::StorageClassOutput, spv::StorageClassPrivate}) {
    for (const uint32_t variable : module_.variables(storage)) held_in(variable, path);
  }
  return call(module_.ir.default_entry_point, std::move(path));
}

Path Machine::call(uint32_t function, Path path) {
  const auto& code = module_.get<cross::SPIRFunction>(function);
  std::vector<Path> returned;
  Waiting waiting;
  waiting[places_.at(code.entry_block)].push_back(std::move(path));
  while (!waiting.empty()) {
    const auto& block = module_.get<cross::SPIRBlock>(blocks_[waiting.begin()->first]);
    Path here = join_paths(graph_, std::move(waiting.extract(waiting.begin()).mapped()));
    if ((steps_ += 1 + block.ops.size()) > most_steps) throw NotProven("it runs too long to follow");
    for (const cross::Instruction& each : block.ops)
      (this->*(sketches ? &Machine::sketch : &Machine::execute))(static_cast<spv::Op>(each.op), module_.operands(each),
                                                                 here);
    if (block.terminator != cross::SPIRBlock::Return) {
      leave_block(block, std::move(here), waiting);
      continue;
    }
    if (block.return_value != 0U) here.variables[slots_.at(function)] = value_of(block.return_value, here);
    for (const uint32_t local : code.local_variables) here.variables[slots_.at(local)] = {};
    returned.push_back(std::move(here));
  }
  if (returned.empty()) throw NotProven("it has a function that never returns");
  return join_paths(graph_, std::move(returned));
}

Machine::Pointer Machine::pointer_of(uint32_t id) const {
  const auto found = pointers_.find(id);
  return found != pointers_.end() ? found->second : Pointer{id};
}

Value Machine::value_of(uint32_t id, Path& path) {
  if (results_[id].is_set()) return results_[id];
  if (module_.maybe_get<cross::SPIRConstant>(id) != nullptr) return results_[id] = constant_value(graph_, module_, id);
  if (const auto* unset = module_.maybe_get<cross::SPIRUndef>(id))
    return zero_value(graph_, module_, module_.get_type(unset->basetype));
  const auto* variable = module_.maybe_get<cross::SPIRVariable>(id);
  if (variable == nullptr || !variable->phi_variable)
    throw NotProven("it has an operation that the analysis does not know");
  return path.variables[slots_.at(id)];
}

void Machine::sketch(spv::Op op, Words words, Path& path) {
  try {
    execute(op, words, path);
  } catch (const NotProven&) {
    if (op == spv::OpFunctionCall) throw;
    if (op != spv::OpStore && words.size() >= 3)
      results_[words[1]] = zero_value(graph_, module_, module_.get_type(words[0]));
  }
}

void Machine::execute(spv::Op op, Words words, Path& path) {
  if (op == spv::OpLine || op == spv::OpNoLine) return;
  if (op == spv::OpEmitVertex || op == spv::OpEndPrimitive) {
    for (const Id test : path.guard) {
      if (uniforms_.pin_within(test)) throw Retrace();
    }
    listener_(path, op == spv::OpEmitVertex);
  } else if (op == spv::OpAccessChain || op == spv::OpInBoundsAccessChain) {
    Pointer pointer = pointer_of(words[2]);
    for (const uint32_t index : words.subspan(3)) pointer.path.push_back(value_of(index, path).node);
    pointers_[words[1]] = std::move(pointer);
  } else if (op == spv::OpLoad) {
    const Pointer from = pointer_of(words[2]);
    results_[words[1]] = slots_.contains(from.variable) ? read_part(graph_, held_in(from.variable, path), from.path)
                                                        : uniforms_.read(module_, from.variable, from.path);
  } else if (op == spv::OpStore) {
    const Pointer to = pointer_of(words[0]);
    const Value value = value_of(words[1], path);
    if (to.path.empty() && !value.parts && module_.get_name(to.variable) != "param")
      graph_.suggest_name(value.node, module_.get_name(to.variable));
    path.variables[slots_.at(to.variable)] =
        to.path.empty() ? value : with_part(graph_, held_in(to.variable, path), to.path, value);
  } else if (op == spv::OpFunctionCall) {
    const auto& parameters = module_.get<cross::SPIRFunction>(words[2]).arguments;
    for (size_t i = 0; i < parameters.size(); ++i) {
      if (module_.get_type(parameters[i].type).pointer) {
        pointers_[parameters[i].id] = pointer_of(words[3 + i]);
      } else {
        results_[parameters[i].id] = value_of(words[3 + i], path);
      }
    }
    path = call(words[2], std::move(path));
    results_[words[1]] = std::exchange(path.variables[slots_.at(words[2])], {});
  } else if (words.size() < 3) {
    throw NotProven("it has an operation that the analysis does not know");
  } else {
    results_[words[1]] = compute_value(graph_, module_, op, words, [&](uint32_t id) { return value_of(id, path); });
  }
}

void Machine::leave_block(const cross::SPIRBlock& block, Path path, Waiting& waiting) {
  if (block.terminator == cross::SPIRBlock::Direct) return jump(block, block.next_block, std::move(path), waiting);
  if (block.terminator != cross::SPIRBlock::Select && block.terminator != cross::SPIRBlock::MultiSelect) return;
  const Id test = value_of(block.condition, path).node;
  if (block.terminator == cross::SPIRBlock::MultiSelect) {
    for (const cross::SPIRBlock::Case& each : block.cases_32bit) {
      const Type type = graph_[test].type;
      const auto label = static_cast<uint32_t>(each.value);
      const double number = type.scalar == 'i' ? static_cast<double>(static_cast<int32_t>(label)) : label;
      const Id is_it = graph_.operate("==", bool_type, {test, graph_.constant(type, {number})});
      if (graph_[is_it].known() && graph_[is_it].value[0] != 0)
        return jump(block, each.block, std::move(path), waiting);
      if (graph_[is_it].known()) continue;
      branch(is_it, block, each.block, path, waiting);
      path.guard.push_back(graph_.negate(is_it));
    }
    return jump(block, block.default_block, std::move(path), waiting);
  }
  const bool ends_loop = loop_exits_.contains(block.true_block) || loop_exits_.contains(block.false_block);
  if (ends_loop && uniforms_.pin_within(test)) throw Retrace();
  const Id opposite = graph_.negate(test);
  const auto is_settled = [&](Id which) {
    return graph_[which].known() ? graph_[which].value[0] != 0 : std::ranges::count(path.guard, which) > 0;
  };
  if (is_settled(test)) return jump(block, block.true_block, std::move(path), waiting);
  if (is_settled(opposite)) return jump(block, block.false_block, std::move(path), waiting);
  met_open_loop |= ends_loop;
  if (sketches && ends_loop)
    sketched_turns_[loop_exits_.contains(block.true_block) ? block.true_block : block.false_block];
  branch(test, block, block.true_block, path, waiting);
  branch(opposite, block, block.false_block, std::move(path), waiting);
}

void Machine::branch(Id test, const cross::SPIRBlock& from, uint32_t to, Path path, Waiting& waiting) {
  path.guard.push_back(test);
  steps_ += path.variables.size() / 8;
  jump(from, to, std::move(path), waiting);
}

void Machine::jump(const cross::SPIRBlock& from, uint32_t to, Path path, Waiting& waiting) {
  const auto& target = module_.get<cross::SPIRBlock>(to);
  for (const cross::SPIRBlock::Phi& phi : target.phi_variables) {
    if (phi.parent == from.self) path.variables[slots_.at(phi.function_variable)] = value_of(phi.local_variable, path);
  }
  if (places_.at(to) <= places_.at(from.self)) {
    if (path.least_emitted >= max_vertices_) to = target.merge_block;  // no further turn could emit anything
    // A `break` leaves its loop from a block of its own, and so is known only by the test that it adds.
    if (sketches && (sketched_turns_.contains(target.merge_block) || path.guard.size() > 40) &&
        ++sketched_turns_[target.merge_block] % 3 == 0)
      to = target.merge_block;
    for (const Id test : path.guard) {
      if (uniforms_.pin_within(test)) throw Retrace();
    }
    if (path.guard.size() > most_tests) throw NotProven("its input decides how long a loop runs");
  }
  waiting[places_.at(to)].push_back(std::move(path));
}

}  // namespace gsb::compiler
