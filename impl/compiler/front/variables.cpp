#include "impl/compiler/front/variables.hpp"

#include <algorithm>

#include "impl/base/text.hpp"

namespace gsb::compiler {
namespace {

// The images that the code writes. One that a function takes as an argument may be any that is not `readonly`.
std::set<uint32_t> written_images(const Module& module) {
  std::map<uint32_t, uint32_t> roots;
  std::set<uint32_t> written;
  const auto root = [&](uint32_t id) { return roots.contains(id) ? roots[id] : id; };
  module.for_each_instruction([&](spv::Op op, Words operands) {
    if (op == spv::OpLoad || op == spv::OpAccessChain) roots[operands[1]] = root(operands[2]);
    if (op == spv::OpImageWrite) written.insert(root(operands[0]));
    if (op == spv::OpImageTexelPointer) written.insert(root(operands[2]));
  });
  const Ids resources = module.resources();
  if (std::ranges::all_of(written, [&](uint32_t id) { return std::ranges::count(resources, id) > 0; })) return written;
  for (const uint32_t id : resources) {
    if (module.type_of(id).basetype == cross::SPIRType::Image && !module.has_decoration(id, spv::DecorationNonWritable))
      written.insert(id);
  }
  return written;
}

class Lister {
 public:
  explicit Lister(const Program& program) : aliases_(program.aliases) {
    for (const std::unique_ptr<Module>& module : program.modules) {
      if (module) members_read_.merge(module->members_read());
    }
    for (const StageCode& code : program.codes) {
      const std::string text = glsl_text(code.expanded);
      for (const std::string_view word : words_in(text)) {
        const auto at = static_cast<size_t>(word.data() - text.data()) + word.size();
        if (word != "bool" && !word.starts_with("bvec")) continue;
        for (const std::string_view name :
             words_in(std::string_view(text).substr(at, text.find_first_of(";(){=", at) - at)))
          booleans_.emplace(name);
      }
    }
  }

  void add_stage(Module& module) {
    for (const uint32_t id : module.variables(spv::StorageClassInput)) {
      if (module.get_execution_model() == spv::ExecutionModelVertex)
        add(module, {.section = "inputs", .name = module.get_name(id), .used = module.uses(id)}, module.type_of(id));
    }
    const std::set<uint32_t> written = written_images(module);
    for (const uint32_t id : module.resources()) {
      const cross::SPIRType& type = module.type_of(id);
      const uint32_t initialiser = module.get<cross::SPIRVariable>(id).initializer;
      if (!module.is_block(type))
        add(module,
            {.section = "uniforms",
             .name = authors_name(module.get_name(id), aliases_),
             .initial = initialiser != 0 && simple_type(type) ? numbers_of(module, initialiser) : Numbers(),
             .initialised = initialiser != 0,
             .used = module.uses(id),
             .written = written.contains(id)},
            type);
      const cross::SPIRType& block = module.innermost(type);
      for (uint32_t i = 0; module.is_block(type) && i < block.member_types.size(); ++i) {
        add(module,
            {.section = module.is_storage_block(id) ? "buffers" : "uniforms",
             .block = module.get_name(block.self),
             .name = module.get_member_name(block.self, i),
             .used = module.uses(id, i)},
            module.get_type(block.member_types[i]));
      }
    }
  }

  std::vector<Variable> variables;

 private:
  void add(Module& module, Variable variable, const cross::SPIRType& type) {
    if (variable.name.starts_with("gl_")) return;
    for (const uint32_t length : type.array) variable.elements *= length;
    if (!type.array.empty()) variable.length = type.array.front();
    const cross::SPIRType& inner = module.innermost(type);
    for (uint32_t i = 0; i < inner.member_types.size(); ++i) {
      Variable member = variable;
      const std::string name = without_mark(module.get_member_name(inner.self, i));
      member.name += "." + name;
      member.used &= members_read_.contains(name);
      add(module, member, module.get_type(inner.member_types[i]));
    }
    if (!inner.member_types.empty()) return;
    variable.type = module.type_name(type);
    if (!variable.block.empty() && inner.basetype == cross::SPIRType::UInt &&
        booleans_.contains(variable.name.substr(variable.name.rfind('.') + 1)))
      variable.type = Type{'b', inner.vecsize}.name();
    variable.format = module.image_format(type);
    const auto known = std::ranges::find_if(variables, [&](const Variable& each) {
      return each.section == variable.section && each.key() == variable.key();
    });
    if (known == variables.end()) return variables.push_back(variable);
    known->initialised |= variable.initialised;
    known->used |= variable.used;
    known->written |= variable.written;
  }

  const Aliases& aliases_;
  std::set<std::string> members_read_;
  std::set<std::string> booleans_;  // by the text, since in a block SPIR-V has unsigned numbers for them
};

}  // namespace

std::vector<Variable> list_variables(const Program& program) {
  Lister lister(program);
  for (const std::unique_ptr<Module>& module : program.modules) {
    if (module) lister.add_stage(*module);
  }
  return lister.variables;
}

}  // namespace gsb::compiler
