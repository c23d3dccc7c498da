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
  block.layout += fmt::format("{}`{} {}{}` at {}", block.layout.empty() ? "" : ", ", info.name, name,
                              type.array.empty() ? "" : fmt::format("[{}]", length), offset);
  for (size_t i = 0; i < uniform->values.size(); ++i) {
    const uint32_t word = gl::word_of(uniform->values[i], info.scalar);
    const size_t column = i / type.vecsize;
    std::memcpy(
        &block.bytes.at(offset + column / type.columns * stride + column % type.columns * 16 + i % type.vecsize * 4),
        &word, 4);
  }
}

MadeBlock made_block(const CrossStage& stage, const cross::Resource& resource, const FrameProgram& program) {
  const cross::SPIRType& type = stage.compiler->get_type(resource.base_type_id);
  MadeBlock block{stage.uniforms_name(),
                  std::string((stage.compiler->get_declared_struct_size(type) + 15) / 16 * 16, '\0'), ""};
  for (uint32_t i = 0; i < type.member_types.size(); ++i) pack(*stage.compiler, type, i, "", 0, program, block);
  stage.compiler->set_name(resource.id, "uniforms");
  return block;
}

// Vulkan counts all of a program's resources together. The others count each kind, in each stage.
class Numbering {
 public:
  Numbering(Language language, std::vector<Slot>& slots) : kind_(language.kind), slots_(slots) {}

  void number(const CrossStage& stage, const cross::Resource& resource, char kind) {
    cross::CompilerGLSL& compiler = *stage.compiler;
    const cross::SPIRType& type = compiler.get_type(resource.type_id);
    Slot slot{stage.name_of(resource), stage.letter()};
    slot.count = type.array.empty() ? 1 : static_cast<int>(type.array.back());
    slot.is_written =
        kind == 'i' || (kind == 'u' && !compiler.get_buffer_block_flags(resource.id).get(spv::DecorationNonWritable));
    if (kind_ == Language::Hlsl && kind != 'b') kind = slot.is_written ? 'u' : 't';
    if (kind_ == Language::Msl) kind = kind == 'b' || kind == 'u' ? 'b' : 't';
    const auto known = std::ranges::find(slots_, slot.name, &Slot::name);
    // Direct3D's first unordered view in a pixel shader comes after the render target.
    int& next = next_
                    .try_emplace(kind_ == Language::Vulkan ? "" : std::string{slot.stage, kind},
                                 kind == 'u' && slot.stage == 'f' && kind_ == Language::Hlsl ? 1 : 0)
                    .first->second;
    const bool is_shared = kind_ == Language::Vulkan && known != slots_.end();
    slot.number = is_shared ? known->number : std::exchange(next, next + (kind_ == Language::Vulkan ? 1 : slot.count));
    const auto number = static_cast<uint32_t>(slot.number);
    compiler.set_decoration(resource.id, spv::DecorationDescriptorSet, 0);
    compiler.set_decoration(resource.id, spv::DecorationBinding, number);
    slots_.push_back(slot);
  }

 private:
  Language::Kind kind_;
  std::vector<Slot>& slots_;
  std::map<std::string, int> next_;
};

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
  for (size_t i = 1; i < stages.size(); ++i) link_varyings(stages[i - 1], stages[i], !language.is_opengls());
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

Translation cross_for_opengl(const std::vector<ShaderSource>& shaders, Language language) try {
  Translation made{.shaders = {}, .is_crossed = true};
  for (CrossStage& stage : linked_stages(shaders, language)) {
    const cross::ShaderResources& all = stage.resources;
    for (const auto* list : {&all.uniform_buffers, &all.sampled_images}) {
      for (const cross::Resource& each : *list) stage.compiler->unset_decoration(each.id, spv::DecorationBinding);
    }
    for (const cross::Resource& each : all.storage_buffers) {
      const auto number =
          static_cast<int>(std::ranges::find(made.slots, stage.name_of(each), &Slot::name) - made.slots.begin());
      if (number == std::ssize(made.slots)) made.slots.push_back({stage.name_of(each), stage.letter(), number});
      stage.compiler->set_decoration(each.id, spv::DecorationBinding, static_cast<uint32_t>(number));
    }
    made.shaders.push_back(written(stage, language));
  }
  return made;
} catch (const cross::CompilerError& error) {
  throw Unsupported("{}", error.what());
}

Translation cross_for_others(const std::vector<ShaderSource>& shaders, const Frame& frame, const FrameProgram& program,
                             Language language) try {
  Translation made{.shaders = {}, .is_crossed = true};
  Numbering numbering(language, made.slots);
  for (CrossStage& stage : linked_stages(shaders, language)) {
    const cross::ShaderResources used = stage.compiler->get_shader_resources(stage.active);
    if (stage.letter() == 'v') place_attributes(stage, frame);
    for (const auto& [list, kind] : {std::pair{&used.uniform_buffers, 'b'},
                                     {&used.storage_buffers, 'u'},
                                     {&used.sampled_images, 't'},
                                     {&used.storage_images, 'i'}}) {
      for (const cross::Resource& each : *list) {
        numbering.number(stage, each, kind);
        if (stage.name_of(each) == stage.uniforms_name()) made.blocks.push_back(made_block(stage, each, program));
        if (stage.compiler->get_name(each.id).empty())
          stage.compiler->set_name(each.id, identifier(stage.name_of(each)));
      }
    }
    made.shaders.push_back(written(stage, language));
  }
  return made;
} catch (const cross::CompilerError& error) {
  throw Unsupported("{}", error.what());
}

}  // namespace gsb
