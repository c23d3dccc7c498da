#include "bench/export/language/cross.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <map>
#include <memory>
#include <spirv_cross/spirv_hlsl.hpp>
#include <spirv_cross/spirv_msl.hpp>
#include <utility>

#include "bench/export/language/bindings.hpp"
#include "bench/export/stocks.hpp"
#include "bench/export/tidy/print.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/front/whole_shaders.hpp"

namespace gsb {
namespace {

namespace cross = spirv_cross;

struct CrossStage {
  std::string name;
  std::unique_ptr<cross::CompilerGLSL> compiler;
  std::unordered_set<cross::VariableID> active;
  cross::ShaderResources resources;

  CrossStage(const ShaderSource& shader, Language language) : name(shader.name) {
    std::vector<uint32_t> words = compiler::spirv_of(shader, !language.is_opengls(), uniforms_name());
    if (language.kind == Language::Hlsl) compiler = std::make_unique<cross::CompilerHLSL>(words);
    if (language.kind == Language::Msl) compiler = std::make_unique<cross::CompilerMSL>(words);
    if (!compiler) compiler = std::make_unique<cross::CompilerGLSL>(std::move(words));
    active = compiler->get_active_interface_variables();
    resources = compiler->get_shader_resources();
  }

  [[nodiscard]] char letter() const { return name[name.rfind('.') + 1]; }
  [[nodiscard]] std::string uniforms_name() const {
    return letter() == 'v' ? "VertexUniforms" : (letter() == 'f' ? "FragmentUniforms" : "ComputeUniforms");
  }
  [[nodiscard]] bool is_block(const cross::Resource& each) const {
    return compiler->has_decoration(each.base_type_id, spv::DecorationBlock);
  }
  [[nodiscard]] std::string name_of(const cross::Resource& each) const {
    const bool is_struct = compiler->get_type(each.base_type_id).basetype == cross::SPIRType::Struct;
    return compiler->get_name(
        is_struct && (is_block(each) || compiler->has_decoration(each.base_type_id, spv::DecorationBufferBlock))
            ? uint32_t{each.base_type_id}
            : uint32_t{each.id});
  }
};

uint32_t locations_in(const cross::Compiler& compiler, const cross::SPIRType& type) {
  uint32_t each = type.member_types.empty() ? type.columns : 0;
  for (const uint32_t member : type.member_types) each += locations_in(compiler, compiler.get_type(member));
  for (const uint32_t length : type.array) each *= length;
  return each;
}

bool are_partners(const CrossStage& writer, const cross::Resource& output, const CrossStage& reader,
                  const cross::Resource& input) {
  if (!writer.compiler->has_decoration(output.id, spv::DecorationLocation) ||
      !reader.compiler->has_decoration(input.id, spv::DecorationLocation))
    return writer.name_of(output) == reader.name_of(input);
  return std::ranges::all_of(std::array{spv::DecorationLocation, spv::DecorationComponent}, [&](spv::Decoration each) {
    return writer.compiler->get_decoration(output.id, each) == reader.compiler->get_decoration(input.id, each);
  });
}

void place(const CrossStage& stage, const cross::Resource& varying, uint32_t location, bool is_stated = true) {
  cross::Compiler& compiler = *stage.compiler;
  for (const spv::Decoration each : {spv::DecorationLocation, spv::DecorationComponent}) {
    compiler.unset_decoration(varying.id, each);
    for (uint32_t i = 0; i < compiler.get_type(varying.base_type_id).member_types.size(); ++i)
      compiler.unset_member_decoration(varying.base_type_id, i, each);
  }
  if (is_stated) compiler.set_decoration(varying.id, spv::DecorationLocation, location);
}

// Both stages get the same varyings, in the same order and with the same names: Direct3D links by their order, and
// OpenGL ES 3.0 by their names.
void link_varyings(CrossStage& writer, CrossStage& reader, bool by_location) {
  std::vector<std::pair<cross::Resource, std::optional<cross::Resource>>> pairs;
  for (const cross::Resource& output : writer.resources.stage_outputs) {
    const auto& inputs = reader.resources.stage_inputs;
    const auto* input = std::find_if(inputs.begin(), inputs.end(), [&](const cross::Resource& each) {
      return are_partners(writer, output, reader, each);
    });
    pairs.emplace_back(output, input == inputs.end() ? std::nullopt : std::optional(*input));
  }
  std::stable_partition(pairs.begin(), pairs.end(), [](const auto& each) { return each.second.has_value(); });
  uint32_t next = 0;
  for (const auto& [output, input] : pairs) {
    const uint32_t location = next;
    next += locations_in(*writer.compiler, writer.compiler->get_type(output.type_id));
    place(writer, output, location, by_location);
    if (!input) continue;
    place(reader, *input, location, by_location);
    writer.active.insert(output.id);
    reader.active.insert(input->id);
    std::string name = reader.compiler->get_name(input->id);
    if (name.empty()) reader.compiler->set_name(input->id, name = "v" + reader.name_of(*input));
    if (!by_location) writer.compiler->set_name(output.id, name);
  }
}

// Where every varying has a location, they stay, so that the author's fragment shader serves as it is.
bool keep_locations(CrossStage& writer, const CrossStage& reader) {
  const auto are_placed = [](const CrossStage& stage, const auto& varyings) {
    return std::ranges::all_of(varyings, [&](const cross::Resource& each) {
      return stage.compiler->has_decoration(each.id, spv::DecorationLocation);
    });
  };
  if (!are_placed(writer, writer.resources.stage_outputs) || !are_placed(reader, reader.resources.stage_inputs))
    return false;
  for (const cross::Resource& output : writer.resources.stage_outputs) writer.active.insert(output.id);
  return true;
}

// Writes the values of a block's member, or of all that is within it.
void pack(const cross::Compiler& compiler, const cross::SPIRType& parent, uint32_t member, const std::string& path,
          uint32_t start, const FrameProgram& program, MadeBlock& block) {
  const cross::SPIRType& type = compiler.get_type(parent.member_types[member]);
  const std::string name = path + compiler.get_member_name(parent.self, member);
  const uint32_t offset = start + compiler.type_struct_member_offset(parent, member);
  const uint32_t length = type.array.empty() ? 1 : type.array.back();
  const uint32_t stride = type.array.empty() ? 0 : compiler.type_struct_member_array_stride(parent, member);
  if (type.array.size() > 1) throw Unsupported("the uniform '{}' is an array of arrays", name);
  for (uint32_t i = 0; i < length; ++i) {
    for (uint32_t inner = 0; inner < type.member_types.size(); ++inner)
      pack(compiler, compiler.get_type(type.self), inner, name + (type.array.empty() ? "." : fmt::format("[{}].", i)),
           offset + i * stride, program, block);
  }
  const auto uniform =
      std::ranges::find(program.uniforms, name, [](const LooseUniform& each) { return each.resource.name; });
  if (uniform == program.uniforms.end()) return;
  const gl::TypeInfo info = gl::type_info(uniform->resource.type);
  const std::string place =
      fmt::format("`{} {}{}` at {}", info.name, name, type.array.empty() ? "" : fmt::format("[{}]", length), offset);
  if (block.layout.find(place) == std::string::npos) block.layout += (block.layout.empty() ? "" : ", ") + place;
  const size_t matrix_stride = type.columns > 1 ? compiler.type_struct_member_matrix_stride(parent, member) : 0;
  const bool is_row_major = compiler.has_member_decoration(parent.self, member, spv::DecorationRowMajor);
  for (size_t i = 0; i < uniform->values.size(); ++i) {
    const uint32_t word = gl::word_of(uniform->values[i], info.scalar);
    const size_t row = i % type.vecsize;
    const size_t column = i / type.vecsize % type.columns;
    const size_t element = i / type.vecsize / type.columns;
    const size_t within = is_row_major ? row * matrix_stride + 4 * column : column * matrix_stride + 4 * row;
    std::memcpy(&block.bytes.at(offset + element * stride + within), &word, 4);
  }
}

MadeBlock made_block(const CrossStage& stage, const cross::Resource& resource, const FrameProgram& program) {
  const cross::SPIRType& type = stage.compiler->get_type(resource.base_type_id);
  MadeBlock block{stage.uniforms_name(), "the uniforms that were in no block",
                  std::string((stage.compiler->get_declared_struct_size(type) + 15) / 16 * 16, '\0'), ""};
  for (uint32_t i = 0; i < type.member_types.size(); ++i) pack(*stage.compiler, type, i, "", 0, program, block);
  stage.compiler->set_name(resource.id, "uniforms");
  return block;
}

// Push constants, or a constant buffer. Each stage has the members that it reads, and one block serves them all.
void add_authors_block(const CrossStage& stage, const cross::Resource& resource, const MadeBlock& empty,
                       const FrameProgram& program, std::vector<MadeBlock>& blocks) {
  auto block = std::ranges::find(blocks, empty.name, &MadeBlock::name);
  if (block == blocks.end()) block = blocks.insert(block, empty);
  const cross::SPIRType& type = stage.compiler->get_type(resource.base_type_id);
  const size_t size = stage.compiler->get_declared_struct_size(type);
  block->bytes.resize(std::max(block->bytes.size(), empty.is_pushed ? size : (size + 15) / 16 * 16));
  const std::string path = empty.is_pushed ? stage.compiler->get_name(resource.id) + "." : "";
  for (uint32_t i = 0; i < type.member_types.size(); ++i) pack(*stage.compiler, type, i, path, 0, program, *block);
}

void lay_out_as(const BlockLayout& layout, const std::string& path, const cross::SPIRType& type,
                cross::Compiler& compiler) {
  for (uint32_t i = 0; i < type.member_types.size(); ++i) {
    const std::string name = path + compiler.get_member_name(type.self, i);
    if (!layout.contains(name)) throw Unsupported("'{}' has lost its offset", name);
    const MemberLayout& own = layout.at(name);
    const cross::SPIRType& member = compiler.get_type(type.member_types[i]);
    compiler.set_member_decoration(type.self, i, spv::DecorationOffset, static_cast<uint32_t>(own.offset));
    if (!member.array.empty())
      compiler.set_decoration(type.member_types[i], spv::DecorationArrayStride,
                              static_cast<uint32_t>(own.array_stride));
    if (member.columns > 1 && own.is_row_major) {
      compiler.unset_member_decoration(type.self, i, spv::DecorationColMajor);
      compiler.set_member_decoration(type.self, i, spv::DecorationRowMajor);
    }
    lay_out_as(layout, name + ".", compiler.get_type(member.self), compiler);
  }
}

void bind_at(const CrossStage& stage, const cross::Resource& resource, const Slot& slot) {
  stage.compiler->set_decoration(resource.id, spv::DecorationDescriptorSet, static_cast<uint32_t>(slot.set));
  stage.compiler->set_decoration(resource.id, spv::DecorationBinding, static_cast<uint32_t>(slot.number));
}

Slot slot_for(const CrossStage& stage, const cross::Resource& resource, Binding::Kind kind) {
  const cross::SPIRType& type = stage.compiler->get_type(resource.type_id);
  Slot slot{stage.name_of(resource), stage.letter()};
  slot.count = type.array.empty() ? 1 : static_cast<int>(type.array.back());
  slot.is_written =
      kind == Binding::Image || (kind == Binding::Storage &&
                                 !stage.compiler->get_buffer_block_flags(resource.id).get(spv::DecorationNonWritable));
  return slot;
}

// Each sampler goes by the name of a texture that it is used with.
void bind_separate_textures(const CrossStage& stage, const cross::ShaderResources& used, const DeclaredBindings& kept,
                            Numbering& numbering, std::vector<Slot>& slots) {
  for (const cross::Resource& image : used.separate_images) {
    Slot slot = slot_for(stage, image, Binding::Sampler);
    const auto own = kept.by_name.find(slot.name);
    slot.part = own != kept.by_name.end() && own->second.is_separate ? Slot::Image : Slot::Whole;
    bind_at(stage, image, slots.emplace_back(numbering.number(slot, Binding::Sampler)));
    for (const cross::Resource& sampler : used.separate_samplers) {
      if (slot.part == Slot::Image && sampler.name == own->second.sampler)
        bind_at(stage, sampler,
                slots.emplace_back(numbering.number({.name = slot.name, .part = Slot::Sampler}, Binding::Sampler)));
    }
  }
}

void set_options(CrossStage& stage, Language language) {
  cross::CompilerGLSL::Options options;
  options.version = static_cast<uint32_t>(language.version);
  options.es = options.force_flattened_io_blocks = language.kind == Language::Essl;
  options.vulkan_semantics = language.kind == Language::Vulkan;
  options.enable_420pack_extension = options.enable_row_major_load_workaround =
      options.vertex.support_nonzero_base_instance = false;
  options.fragment.default_float_precision = cross::CompilerGLSL::Options::Highp;
  stage.compiler->set_common_options(options);
  stage.compiler->set_enabled_interface_variables(stage.active);
  if (auto* hlsl = dynamic_cast<cross::CompilerHLSL*>(stage.compiler.get())) {
    cross::CompilerHLSL::Options own;
    own.shader_model = 50;
    own.point_size_compat = own.point_coord_compat = own.flatten_matrix_vertex_input_semantics = true;
    hlsl->set_hlsl_options(own);
  }
  if (auto* msl = dynamic_cast<cross::CompilerMSL*>(stage.compiler.get())) {
    cross::CompilerMSL::Options own;
    own.set_msl_version(2, 1);
    own.enable_decoration_binding = own.texture_buffer_native = true;
    msl->set_msl_options(own);
  }
}

// SPIRV-Cross would give even OpenGL ES a uniform's initialiser.
ShaderSource written(CrossStage& stage, Language language) {
  set_options(stage, language);
  std::string text;
  try {
    text = stage.compiler->compile();
  } catch (const cross::CompilerError& error) {
    throw Unsupported("{}: {}", stage.name, error.what());
  }
  Glsl lines = glsl_lines(trim(text), "<SPIRV-Cross>");
  for (GlslLine& line : lines) {
    line.text = tidy::with_short_numbers(line.text);
    if (line.text.starts_with("uniform ") && line.text.find(" = ") != std::string::npos)
      line.text = line.text.substr(0, line.text.find(" = ")) + ";";
  }
  return {stage.name + (language.kind == Language::Hlsl  ? ".hlsl"
                        : language.kind == Language::Msl ? ".metal"
                                                         : ""),
          lines};
}

std::vector<CrossStage> linked_stages(const std::vector<ShaderSource>& shaders, Language language) {
  std::vector<CrossStage> stages;
  stages.reserve(shaders.size());
  for (const ShaderSource& shader : shaders) stages.emplace_back(shader, language);
  for (size_t i = 1; i < stages.size(); ++i) {
    if (language.kind != Language::Vulkan || !keep_locations(stages[i - 1], stages[i]))
      link_varyings(stages[i - 1], stages[i], !language.is_opengls());
  }
  for (const cross::Resource& output : stages.back().resources.stage_outputs) {
    if (!stages.back().compiler->has_decoration(output.id, spv::DecorationLocation) && !language.is_opengls())
      stages.back().compiler->set_decoration(
          output.id, spv::DecorationLocation,
          static_cast<uint32_t>(&output - stages.back().resources.stage_outputs.data()));
  }
  return stages;
}

// One that nothing feeds comes after those that the frame has.
void place_attributes(const CrossStage& vertex, const Frame& frame) {
  std::map<std::string, int> locations;
  int next = 0;
  for (const Step& step : frame.steps) {
    for (const Attribute& each : step.attributes) {
      locations[each.name] = each.location - each.column;
      next = std::max(next, each.location + 1);
    }
  }
  for (const cross::Resource& input : vertex.resources.stage_inputs)
    place(vertex, input, static_cast<uint32_t>(locations.contains(input.name) ? locations[input.name] : next++));
}

}  // namespace

Translation cross_for_opengl(const std::vector<ShaderSource>& shaders, std::vector<Slot> storage_slots,
                             Language language) try {
  Translation made{.shaders = {}, .slots = std::move(storage_slots), .is_crossed = true};
  for (CrossStage& stage : linked_stages(shaders, language)) {
    const cross::ShaderResources& all = stage.resources;
    for (const auto* list : {&all.uniform_buffers, &all.sampled_images}) {
      for (const cross::Resource& each : *list) stage.compiler->unset_decoration(each.id, spv::DecorationBinding);
    }
    for (const cross::Resource& each : all.storage_buffers) {
      const int number = storage_slot(stage.name_of(each), stage.letter(), made.slots);
      stage.compiler->set_decoration(each.id, spv::DecorationBinding, static_cast<uint32_t>(number));
    }
    made.shaders.push_back(written(stage, language));
  }
  return made;
} catch (const cross::CompilerError& error) {
  throw Unsupported("{}", error.what());
}

Translation cross_for_others(const std::vector<ShaderSource>& shaders, const Frame& frame, const FrameProgram& program,
                             const DeclaredBindings& kept, Language language) try {
  Translation made{.shaders = {}, .is_crossed = true};
  Numbering numbering(language, kept);
  for (CrossStage& stage : linked_stages(shaders, language)) {
    const cross::ShaderResources used = stage.compiler->get_shader_resources(stage.active);
    if (stage.letter() == 'v') place_attributes(stage, frame);
    for (const auto& [list, kind] : {std::pair{&used.uniform_buffers, Binding::Uniforms},
                                     {&used.storage_buffers, Binding::Storage},
                                     {&used.sampled_images, Binding::Sampler},
                                     {&used.storage_images, Binding::Image}}) {
      for (const cross::Resource& each : *list) {
        bind_at(stage, each, made.slots.emplace_back(numbering.number(slot_for(stage, each, kind), kind)));
        if (stage.name_of(each) == stage.uniforms_name()) made.blocks.push_back(made_block(stage, each, program));
        if (const auto own = kept.constant_buffers.find(stage.name_of(each)); own != kept.constant_buffers.end()) {
          lay_out_as(own->second, "", stage.compiler->get_type(each.base_type_id), *stage.compiler);
          add_authors_block(stage, each, {.name = own->first, .holds = "your constant buffer"}, program, made.blocks);
        }
        if (stage.compiler->get_name(each.id).empty())
          stage.compiler->set_name(each.id, identifier(stage.name_of(each)));
      }
    }
    bind_separate_textures(stage, used, kept, numbering, made.slots);
    for (const cross::Resource& each : used.push_constant_buffers)
      add_authors_block(stage, each, {.name = "Pushed", .holds = "your push constants", .is_pushed = true}, program,
                        made.blocks);
    made.shaders.push_back(written(stage, language));
  }
  return made;
} catch (const cross::CompilerError& error) {
  throw Unsupported("{}", error.what());
}

}  // namespace gsb
