#include "impl/compiler/front/from_spirv.hpp"

#include <algorithm>
#include <bit>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/front/declared_bindings.hpp"

namespace gsb::compiler {
namespace {

constexpr std::array<spv::ExecutionModel, 3> execution_models{spv::ExecutionModelVertex, spv::ExecutionModelGeometry,
                                                              spv::ExecutionModelFragment};

class Converter : public cross::CompilerGLSL {
 public:
  Converter(const std::vector<uint32_t>& words, Stage stage, const Source& source)
      : CompilerGLSL(words), stage_(stage), source_(source) {
    Options wanted;
    wanted.version = 450;
    wanted.vertex.support_nonzero_base_instance = false;
    wanted.enable_row_major_load_workaround = false;
    set_common_options(wanted);
    choose_entry();
    if (!get_shader_resources().subpass_inputs.empty())
      throw InputError("{}: it reads a subpass input, which OpenGL does not have", source.files.back());
    if (std::ranges::count(get_declared_capabilities(), spv::CapabilityMultiView) > 0)
      throw InputError("{}: it reads gl_ViewIndex, and gsbench does not draw with multiview", source.files.back());
    bound_texture_arrays();
    set_enabled_interface_variables(get_active_interface_variables());
    note_bindings();
    const uint32_t no_sampler = build_dummy_sampler_for_combined_images();
    build_combined_image_samplers();
    for (const cross::CombinedImageSampler& pair : get_combined_image_samplers()) {
      set_name(pair.combined_id, name_or_slot(pair.image_id));
      images_[pair.combined_id] = pair.image_id;
      DeclaredBinding& binding = bindings_[pair.combined_id] = bindings_[pair.image_id];
      binding.is_separate = true;
      if (pair.sampler_id == no_sampler || !get_type_from_variable(pair.sampler_id).array.empty()) {
        binding.is_separate = pair.sampler_id == no_sampler;
        continue;
      }
      binding.sampler = name_or_slot(pair.sampler_id);
      binding.sampler_point = bindings_[pair.sampler_id].point;
    }
    for (const auto& [combined, image] : images_) bindings_.erase(image);
  }

  /// Once the text is written, since that may change a name.
  void add_bindings(DeclaredBindings& all) const {
    for (const auto& [id, binding] : bindings_) {
      const bool is_block = binding.kind <= DeclaredBinding::Storage;
      all.by_name[get_name(is_block ? uint32_t{get_type_from_variable(id).self} : id)] = binding;
    }
    for (const auto& [id, layouts] : push_constants_) all.push_constants[get_name(id)] = layouts;
  }

  // They become ordinary constants, as a pipeline would make them.
  void specialise(std::map<std::string, double>& constants) {
    for (const cross::SpecializationConstant& each : get_specialization_constants()) {
      if (get_name(each.id).empty()) set_name(each.id, fmt::format("constant{}", each.constant_id));
      cross::SPIRConstant& constant = get_constant(each.id);
      const bool is_real = get_type(constant.constant_type).basetype == cross::SPIRType::Float;
      if (const auto given = source_.constants.find(get_name(each.id)); given != source_.constants.end())
        constant.m.c[0].r[0].u32 = is_real ? std::bit_cast<uint32_t>(static_cast<float>(given->second))
                                           : static_cast<uint32_t>(static_cast<int64_t>(given->second));
      constants[get_name(each.id)] = is_real ? double{constant.scalar_f32()} : constant.scalar_i32();
      unset_decoration(each.id, spv::DecorationSpecId);
    }
  }

  // Vulkan knows a resource by its set and binding, and OpenGL by its name.
  void name_resources(std::map<std::string, std::string>& meanings, std::map<std::string, std::string>& slots) {
    ir.for_each_typed_id<cross::SPIRVariable>([&](uint32_t id, const cross::SPIRVariable& variable) {
      const spv::StorageClass storage = variable.storage;
      if (storage == spv::StorageClassInput && stage_ == Stage::Vertex && !is_builtin_variable(variable)) {
        set_name(id, name_or_slot(id));
        slots[get_name(id)] = slot_of(id);
      }
      const bool is_block = storage == spv::StorageClassUniform || storage == spv::StorageClassStorageBuffer;
      if (!is_block && storage != spv::StorageClassUniformConstant && storage != spv::StorageClassPushConstant) return;
      const auto is_it = [&](const cross::CombinedImageSampler& pair) { return pair.image_id == id; };
      if (std::ranges::any_of(get_combined_image_samplers(), is_it)) return;  // the pair has its name
      const uint32_t type = get_variable_data_type(variable).self;
      const std::string meaning = slot_of(id) + describe(get_variable_data_type(variable), meanings);
      const uint32_t named = is_block ? type : id;
      set_name(named, claim(get_name(named).empty() ? slot_of(id) : get_name(named), meaning, meanings));
      // The translation has one scope for all stages, so a block without a name would have its members clash.
      if (is_block && get_name(id).empty()) set_name(id, "the_" + get_name(type));
      if (storage == spv::StorageClassPushConstant) push_constants_[id] = member_layouts(get_type(type));
      slots[get_name(named)] = slot_of(images_.contains(id) ? images_[id] : id);
      for (const auto each : {spv::DecorationDescriptorSet, spv::DecorationBinding, spv::DecorationLocation})
        unset_decoration(id, each);
    });
  }

 private:
  void note_bindings() {
    ir.for_each_typed_id<cross::SPIRVariable>([&](uint32_t id, const cross::SPIRVariable& /*variable*/) {
      if (has_decoration(id, spv::DecorationBinding)) bindings_[id] = binding_of(*this, id);
    });
  }

  void choose_entry() {
    const spv::ExecutionModel model = execution_models.at(static_cast<size_t>(stage_));
    for (const cross::EntryPoint& entry : get_entry_points_and_stages()) {
      if (entry.execution_model == model && (source_.entry.empty() || entry.name == source_.entry))
        return set_entry_point(entry.name, model);
    }
    throw InputError("{}: it has no {} shader{}", source_.files.back(), stage_names.at(static_cast<size_t>(stage_)),
                     source_.entry.empty() ? "" : " called '" + source_.entry + "'");
  }

  // An array of no fixed length gets four textures, and an index that must be uniform.
  void bound_texture_arrays() {
    ir.for_each_typed_id<cross::SPIRType>([](uint32_t /*id*/, cross::SPIRType& type) {
      const bool is_texture = type.basetype == cross::SPIRType::Image || type.basetype == cross::SPIRType::SampledImage;
      if (is_texture && type.array.size() == 1 && type.array[0] == 0) type.array[0] = 4;
    });
    for (uint32_t id = 1; id < ir.ids.size(); ++id) {
      if (has_decoration(id, spv::DecorationNonUniform)) unset_decoration(id, spv::DecorationNonUniform);
    }
    auto& capabilities = ir.declared_capabilities;
    capabilities.erase(std::remove_if(capabilities.begin(), capabilities.end(),
                                      [](spv::Capability each) {
                                        return each >= spv::CapabilityShaderNonUniform &&
                                               each <= spv::CapabilityStorageTexelBufferArrayNonUniformIndexing;
                                      }),
                       capabilities.end());
  }

  [[nodiscard]] BlockLayout member_layouts(const cross::SPIRType& block) const {
    BlockLayout layouts;
    for (uint32_t i = 0; i < block.member_types.size(); ++i)
      layouts[get_member_name(block.self, i)] = {
          .offset = static_cast<int>(type_struct_member_offset(block, i)),
          .is_row_major = has_member_decoration(block.self, i, spv::DecorationRowMajor)};
    return layouts;
  }

  [[nodiscard]] std::string slot_of(uint32_t id) const {
    if (get_storage_class(id) == spv::StorageClassPushConstant) return "push";
    if (has_decoration(id, spv::DecorationLocation))
      return fmt::format("location{}", get_decoration(id, spv::DecorationLocation));
    return fmt::format("set{}_binding{}", get_decoration(id, spv::DecorationDescriptorSet),
                       get_decoration(id, spv::DecorationBinding));
  }

  [[nodiscard]] std::string name_or_slot(uint32_t id) const {
    return get_name(id).empty() ? slot_of(id) : get_name(id);
  }

  std::string claim(std::string name, const std::string& meaning, std::map<std::string, std::string>& meanings) const {
    while (meanings.try_emplace(name, meaning).first->second != meaning)
      name += fmt::format("_{}", stage_names.at(static_cast<size_t>(stage_)));
    return name;
  }

  // Also names the structs within, and their members.
  std::string describe(const cross::SPIRType& outer, std::map<std::string, std::string>& meanings) {
    const cross::SPIRType& type = get_type(outer.self);
    std::string text =
        fmt::format(" {} {} {}{}", static_cast<int>(outer.basetype), outer.vecsize, outer.columns, brackets_of(outer));
    for (uint32_t i = 0; i < type.member_types.size(); ++i) {
      if (get_member_name(type.self, i).empty()) set_member_name(type.self, i, fmt::format("member{}", i));
      text += fmt::format("({} {}{})", get_member_name(type.self, i),
                          get_member_decoration(type.self, i, spv::DecorationOffset),
                          describe(get_type(type.member_types[i]), meanings));
    }
    if (!type.member_types.empty() && !has_decoration(type.self, spv::DecorationBlock) &&
        !has_decoration(type.self, spv::DecorationBufferBlock))
      set_name(type.self, claim(get_name(type.self).empty() ? "Part" : get_name(type.self), text.substr(text.find('(')),
                                meanings));
    return text;
  }

  Stage stage_;
  const Source& source_;
  std::map<uint32_t, uint32_t> images_;  // of the samplers that were combined with one
  std::map<uint32_t, DeclaredBinding> bindings_;
  std::map<uint32_t, BlockLayout> push_constants_;
};

}  // namespace

bool is_spirv(std::string_view bytes) { return bytes.starts_with("\x03\x02\x23\x07"); }

std::vector<uint32_t> spirv_words(std::string_view bytes) {
  std::vector<uint32_t> words(bytes.size() / 4);
  bytes.copy(reinterpret_cast<char*>(words.data()), 4 * words.size());
  return words;
}

std::vector<Stage> stages_in_spirv(std::string_view bytes) {
  const std::vector<uint32_t> words = spirv_words(bytes);
  std::vector<Stage> stages;
  for (size_t at = 5; at + 1 < words.size() && words[at] >> 16 > 0; at += words[at] >> 16) {
    for (size_t i = 0; (words[at] & 0xFFFF) == spv::OpEntryPoint && i < execution_models.size(); ++i) {
      if (words[at + 1] == execution_models.at(i) && std::ranges::count(stages, static_cast<Stage>(i)) == 0)
        stages.push_back(static_cast<Stage>(i));
    }
  }
  return stages;
}

std::string SpirvToGlsl::convert(const std::vector<uint32_t>& words, Stage stage, const Source& source) {
  try {
    Converter converter(words, stage, source);
    geometry_has_constants |= stage == Stage::Geometry && !converter.get_specialization_constants().empty();
    converter.specialise(constants);
    converter.name_resources(meanings_, slots);
    std::string text = converter.compile();
    converter.add_bindings(bindings);
    if (source.first_instance == 0) return text;
    return with_words_replaced(text, {{"gl_InstanceID", fmt::format("(gl_InstanceID + {})", source.first_instance)}});
  } catch (const cross::CompilerError& error) {
    throw InputError("{}: SPIRV-Cross cannot turn it into OpenGL's GLSL: {}", source.files.back(), error.what());
  }
}

}  // namespace gsb::compiler
