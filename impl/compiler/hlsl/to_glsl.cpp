#include "impl/compiler/hlsl/to_glsl.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "impl/base/error.hpp"
#include "impl/compiler/front/module.hpp"

namespace gsb::compiler::hlsl {
namespace {

constexpr std::string_view loose_prefix = "hlsl_loose.";

class HlslConverter : public cross::CompilerGLSL {
 public:
  HlslConverter(const std::vector<uint32_t>& words, const Mended& mended, const NamePair& name_pair)
      : CompilerGLSL(words), mended_(mended) {
    Options wanted;
    wanted.version = 450;
    wanted.vertex.support_nonzero_base_instance = false;
    wanted.enable_row_major_load_workaround = false;
    wanted.force_zero_initialized_variables = true;  // authors leave members unset, and both sides must agree on them
    set_common_options(wanted);
    set_enabled_interface_variables(get_active_interface_variables());
    combine_samplers(name_pair);
    ir.for_each_typed_id<cross::SPIRFunction>([&](uint32_t id, const cross::SPIRFunction& /*function*/) {
      if (get_name(id) == "main" || get_name(id).starts_with("main(")) set_name(id, "own_main");
    });
    ir.for_each_typed_id<cross::SPIRVariable>([&](uint32_t id, const cross::SPIRVariable& variable) {
      if (variable.storage == spv::StorageClassInput || variable.storage == spv::StorageClassOutput)
        name_varying(id, variable);
      if (variable.storage == spv::StorageClassUniform || variable.storage == spv::StorageClassStorageBuffer)
        name_block(id, variable);
      for (const auto each : {spv::DecorationDescriptorSet, spv::DecorationBinding}) unset_decoration(id, each);
    });
  }

 private:
  // Pairs that get the same name are one uniform.
  void combine_samplers(const NamePair& name_pair) {
    const uint32_t no_sampler = build_dummy_sampler_for_combined_images();
    build_combined_image_samplers();
    std::map<std::string, uint32_t> firsts;
    for (cross::CombinedImageSampler& pair : combined_image_samplers) {
      const std::string name =
          name_pair(get_name(pair.image_id), pair.sampler_id == no_sampler ? "" : get_name(pair.sampler_id));
      const uint32_t first = firsts.try_emplace(name, pair.combined_id).first->second;
      if (first != pair.combined_id) active_interface_variables.erase(pair.combined_id);
      pair.combined_id = first;
      set_name(first, name);
    }
  }

  // "hlsl_in.f_uv" from glslang, and "in.var.f_uv_" from DXC.
  void name_varying(uint32_t id, const cross::SPIRVariable& variable) {
    if (is_builtin_variable(variable)) return;
    std::string name = get_name(id);
    if (name.find(".var.") != std::string::npos && name.ends_with('_')) name.pop_back();
    set_name(id, name.substr(name.rfind('.') + 1));
    const bool is_input = variable.storage == spv::StorageClassInput;
    if (get_execution_model() != (is_input ? spv::ExecutionModelVertex : spv::ExecutionModelFragment))
      unset_decoration(id, spv::DecorationLocation);
  }

  void name_block(uint32_t id, const cross::SPIRVariable& variable) {
    const cross::SPIRType& type = get_type(get_variable_data_type(variable).self);
    const bool is_storage =
        variable.storage == spv::StorageClassStorageBuffer || has_decoration(type.self, spv::DecorationBufferBlock);
    const std::string name = get_name(get_name(id).empty() ? uint32_t{type.self} : id);
    block_names_[id] = name;
    if (is_storage) set_member_name(type.self, 0, "data");
    set_name(id, name.find("$Global") != std::string::npos
                     ? std::string(loose_prefix.substr(0, loose_prefix.size() - 1))
                     : "the" + name);
    lay_out(type, is_storage ? cross::BufferPackingStd430 : cross::BufferPackingStd140);
  }

  // HLSL packs more tightly than GLSL can say. Values go to members by name, so any layout will do.
  void lay_out(const cross::SPIRType& type, cross::BufferPackingStandard packing) {
    uint32_t offset = 0;
    for (uint32_t i = 0; i < type.member_types.size(); ++i) {
      const cross::SPIRType& member = get_type(type.member_types[i]);
      if (member.basetype == cross::SPIRType::Struct) {
        // The stages must agree on its name, and only some may have the struct's other version, for local variables.
        if (!get_name(member.self).ends_with("Stored")) set_name(member.self, get_name(member.self) + "Stored");
        lay_out(get_type(member.self), packing);
      }
      const cross::Bitset& flags = get_member_decoration_bitset(type.self, i);
      const uint32_t alignment = type_to_packed_alignment(member, flags, packing);
      offset = (offset + alignment - 1) / alignment * alignment;
      set_member_decoration(type.self, i, spv::DecorationOffset, offset);
      if (!member.array.empty())
        set_decoration(type.member_types[i], spv::DecorationArrayStride,
                       type_to_packed_array_stride(member, flags, packing));
      if (member.array.empty() || member.array.back() > 0) offset += type_to_packed_size(member, flags, packing);
      if (member.basetype == cross::SPIRType::Struct) offset = (offset + alignment - 1) / alignment * alignment;
    }
  }

  // Buffers of one type of element share their block's type.
  void emit_buffer_block(const cross::SPIRVariable& variable) override {
    const cross::SPIRType& type = get_type(get_variable_data_type(variable).self);
    const std::string& own = block_names_.at(variable.self);
    set_name(type.self, own);
    if (own.find("$Global") == std::string::npos) return CompilerGLSL::emit_buffer_block(variable);
    for (uint32_t i = 0; i < type.member_types.size(); ++i) {
      const cross::SPIRType& member = get_type(type.member_types[i]);
      const std::string name = to_member_name(type, i);
      const auto initial = mended_.initial_values.find(name);
      const bool has_default = initial != mended_.initial_values.end();
      resource_names.insert(name);
      statement("uniform ", variable_decl(member, name),
                has_default ? fmt::format(" = {}({});", type_to_glsl(member), fmt::join(initial->second, ", ")) : ";");
    }
  }

  const Mended& mended_;
  std::map<uint32_t, std::string> block_names_;
};

}  // namespace

std::string to_glsl(const std::vector<uint32_t>& words, const Mended& mended, const NamePair& name_pair,
                    const std::string& file) {
  try {
    std::string text = HlslConverter(words, mended, name_pair).compile();
    for (size_t at = 0; (at = text.find(loose_prefix, at)) != std::string::npos;) text.erase(at, loose_prefix.size());
    return text;
  } catch (const cross::CompilerError& error) {
    throw InputError("{}: SPIRV-Cross cannot turn it into OpenGL's GLSL: {}", file, error.what());
  }
}

}  // namespace gsb::compiler::hlsl
