#include "impl/compiler/front/module.hpp"

#include "impl/effect/feed.hpp"

namespace gsb::compiler {

Module::Module(const std::vector<uint32_t>& words) : CompilerGLSL(words) {
  const auto note = [&](uint32_t id, Words indices) {
    if (id >= ir.ids.size() || maybe_get<cross::SPIRVariable>(id) == nullptr) return;
    const size_t arrays = type_of(id).array.size();
    const auto* member = arrays < indices.size() ? maybe_get<cross::SPIRConstant>(indices[arrays]) : nullptr;
    used_[id].insert(member != nullptr ? member->scalar() : ~0U);
  };
  for_each_instruction([&](spv::Op op, Words operands) {
    if (op == spv::OpAccessChain || op == spv::OpInBoundsAccessChain) note(operands[2], operands.subspan(3));
    if (op == spv::OpLoad || op == spv::OpArrayLength || op == spv::OpImageTexelPointer) note(operands[2], {});
    if (op == spv::OpStore) note(operands[0], {});
    for (size_t i = 3; op == spv::OpFunctionCall && i < operands.size(); ++i) note(operands[i], {});
    for (size_t i = 4; op == spv::OpExtInst && i < operands.size(); ++i) note(operands[i], {});
  });
}

void Module::for_each_instruction(const std::function<void(spv::Op, Words)>& visit) const {
  const Words words(ir.spirv.data(), ir.spirv.size());
  for (size_t at = 5; at < words.size(); at += words[at] >> 16)
    visit(static_cast<spv::Op>(words[at] & 0xFFFF), words.subspan(at + 1, (words[at] >> 16) - 1));
}

Words Module::operands(const cross::Instruction& instruction) const {
  return {ir.spirv.data() + instruction.offset, instruction.length};
}

std::vector<uint32_t> Module::variables(spv::StorageClass storage) const {
  std::vector<uint32_t> found;
  ir.for_each_typed_id<cross::SPIRVariable>([&](uint32_t id, const cross::SPIRVariable& variable) {
    if (variable.storage == storage) found.push_back(id);
  });
  return found;
}

std::vector<uint32_t> Module::resources() const {
  std::vector<uint32_t> found;
  for (const auto storage :
       {spv::StorageClassUniformConstant, spv::StorageClassUniform, spv::StorageClassStorageBuffer}) {
    for (const uint32_t id : variables(storage)) found.push_back(id);
  }
  return found;
}

const cross::SPIRType& Module::type_of(uint32_t variable) const {
  return get_variable_data_type(get<cross::SPIRVariable>(variable));
}

bool Module::is_block(const cross::SPIRType& type) const {
  return has_decoration(type.self, spv::DecorationBlock) || has_decoration(type.self, spv::DecorationBufferBlock);
}

bool Module::is_storage_block(uint32_t variable) const {
  return get_storage_class(variable) == spv::StorageClassStorageBuffer ||
         has_decoration(type_of(variable).self, spv::DecorationBufferBlock);
}

std::pair<std::string, bool> Module::packing_of(uint32_t variable) {
  const cross::SPIRType& block = innermost(type_of(variable));
  if (has_decoration(block.self, spv::DecorationGLSLPacked)) return {"packed", false};
  if (!has_member_decoration(block.self, 0, spv::DecorationOffset)) return {"shared", false};
  const bool storage = is_storage_block(variable);
  if (storage && buffer_is_packing_standard(block, cross::BufferPackingStd430)) return {"std430", false};
  if (buffer_is_packing_standard(block, cross::BufferPackingStd140)) return {"std140", false};
  return {storage && buffer_is_packing_standard(block, cross::BufferPackingStd430EnhancedLayout) ? "std430" : "std140",
          true};
}

bool Module::uses(uint32_t variable, uint32_t member) const {
  return uses(variable) && (used_.at(variable).contains(member) || used_.at(variable).contains(~0U));
}

std::set<std::string> Module::members_read() const {
  std::map<uint32_t, std::set<std::string>> on_the_way;  // to each pointer
  std::map<uint32_t, const cross::SPIRType*> types;      // of what pointers point to, and of what functions return
  std::set<std::string> read;
  const auto walk = [&](uint32_t from, Words indices, bool literal, std::set<std::string>& names) {
    const cross::SPIRType* type = types.contains(from) ? types.at(from) : &type_of(from);
    for (size_t i = type->array.size(); i < indices.size() && type->basetype == cross::SPIRType::Struct;
         i += 1 + type->array.size()) {
      const uint32_t member = literal ? indices[i] : get_constant(indices[i]).scalar();
      // All of a stored struct is copied into the author's, and only what is read of that counts.
      if (get_name(type->self).find(stored_struct_mark) == std::string::npos)
        names.insert(get_member_name(type->self, member));
      type = &get_type(type->member_types[member]);
    }
  };
  for_each_instruction([&](spv::Op op, Words operands) {
    if (op == spv::OpAccessChain || op == spv::OpInBoundsAccessChain) {
      types[operands[1]] = &get_pointee_type(operands[0]);
      on_the_way[operands[1]] = on_the_way[operands[2]];
      walk(operands[2], operands.subspan(3), false, on_the_way[operands[1]]);
    } else if (op == spv::OpCompositeExtract && types.contains(operands[2])) {
      walk(operands[2], operands.subspan(3), true, read);
    } else if (op == spv::OpCompositeConstruct) {
      types[operands[1]] = &get_type(operands[0]);
    } else if (op == spv::OpLoad || op == spv::OpFunctionCall) {
      if (op == spv::OpFunctionCall) types[operands[1]] = &get_type(operands[0]);
      for (const uint32_t pointer : op == spv::OpLoad ? operands.subspan(2, 1) : operands.subspan(3))
        read.merge(on_the_way[pointer]);
    }
  });
  return read;
}

std::string Module::type_name(const cross::SPIRType& type) {
  return type.basetype == cross::SPIRType::Struct ? get_name(type.self) : type_to_glsl(innermost(type));
}

std::string Module::image_format(const cross::SPIRType& type) {
  const char* name = type.basetype == cross::SPIRType::Image ? format_to_glsl(type.image.format) : nullptr;
  return name != nullptr ? name : "";
}

std::optional<Type> simple_type(const cross::SPIRType& type) {
  if (!type.array.empty()) return std::nullopt;
  switch (type.basetype) {
    case cross::SPIRType::Float: return Type{'f', type.vecsize, type.columns};
    case cross::SPIRType::Int: return Type{'i', type.vecsize};
    case cross::SPIRType::UInt: return Type{'u', type.vecsize};
    case cross::SPIRType::Boolean: return Type{'b', type.vecsize};
    case cross::SPIRType::Image:
    case cross::SPIRType::SampledImage: return type.image.dim == spv::DimRect ? rectangle_sampler_type : Type{'s'};
    default: return std::nullopt;
  }
}

std::string brackets_of(const cross::SPIRType& type) {
  std::string text;
  for (const uint32_t size : type.array) text.insert(0, size == 0 ? "[]" : fmt::format("[{}]", size));
  return text;
}

Numbers numbers_of(const Module& module, uint32_t constant) {
  const cross::SPIRConstant& value = module.get_constant(constant);
  Numbers numbers;
  for (const uint32_t part : value.subconstants) {
    for (const double number : numbers_of(module, part)) numbers.push_back(number);
  }
  const std::optional<Type> type = simple_type(module.get_type(value.constant_type));
  for (uint32_t i = 0; type && value.subconstants.empty() && i < type->size(); ++i) {
    const uint32_t column = i / type->rows;
    const uint32_t row = i % type->rows;
    numbers.push_back(type->scalar == 'f'   ? double{value.scalar_f32(column, row)}
                      : type->scalar == 'i' ? static_cast<double>(value.scalar_i32(column, row))
                                            : static_cast<double>(value.scalar(column, row)));
  }
  return numbers;
}

}  // namespace gsb::compiler
