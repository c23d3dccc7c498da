#include "impl/techniques/technique.hpp"

#include <algorithm>

#include "impl/base/text.hpp"
#include "impl/gl/glsl_syntax.hpp"
#include "impl/gl/reflection.hpp"
#include "impl/gl/textures.hpp"
#include "impl/scene/apply_state.hpp"
#include "impl/scene/original.hpp"

namespace gsb {
namespace {

// A geometry shader is the yardstick, and `prebuilt` needs what its shaders do, so an API limits neither. Points that
// come out smaller are the same geometry.
void require_allowed(const Model& model, Family family, const Needs& needs) {
  for (const Need need : needs) {
    if (family != Family::GeometryShader && family != Family::Reference && need != Need::PointSize &&
        !model.limits.allows(need))
      throw Unsupported("needs {}, which {} does not guarantee", need_in_words(need), model.limits.api->title);
  }
}

Needs needs_of(Family family) {
  switch (family) {
    case Family::GeometryShader: return {Need::GeometryShader};
    case Family::Compute: return {Need::Compute, Need::IndirectDraw};
    case Family::MeshShader: return {Need::MeshShader};
    default: return {};
  }
}

struct Storage {
  int blocks = 0;
  bool has_any = false;  // with images
  bool is_writable = false;
};

// The program's storage blocks and images that the stage declares. GL_REFERENCED_BY_VERTEX_SHADER will not do: Mesa 22
// denies it of a block that the stage reads.
Storage storage_of(GLuint program, const ShaderSource& stage) {
  std::vector<gl::Resource> stored = gl::resources_of(program, GL_SHADER_STORAGE_BLOCK);
  for (const gl::Resource& uniform : gl::resources_of(program, GL_UNIFORM)) {
    const std::optional<gl::TextureKind> kind = gl::texture_kind(uniform.type);
    if (kind && kind->is_image) stored.push_back(uniform);
  }
  Storage storage;
  if (stored.empty()) return storage;
  const GlslSyntax syntax(stage.glsl);
  for (const gl::Resource& each : stored) {
    const std::string name(words_in(each.name)[0]);
    if (std::ranges::count(syntax.tokens, name, &Token::text) == 0) continue;
    const Declaration* declaration = syntax.find(name);  // which a macro may hide
    storage.has_any = true;
    storage.blocks += each.type == 0 ? 1 : 0;
    storage.is_writable |=
        declaration == nullptr || syntax.spelt(declaration->qualifiers).find("readonly") == std::string::npos;
  }
  return storage;
}

}  // namespace

const std::vector<TechniqueInfo>& all_techniques() {
  static const std::vector<TechniqueInfo> table{
      gs_technique(),       gs_invocations_technique(), compute_technique(),           compute_records_technique(),
      pulling_technique(),  instanced_technique(),      instanced_batched_technique(), mesh_technique(),
      prebuilt_technique(),
  };
  return table;
}

std::vector<TechniqueInfo>& extra_techniques() {
  static std::vector<TechniqueInfo> table = [] {
    std::vector<TechniqueInfo> ports(all_techniques().size());
    std::ranges::transform(all_techniques(), ports.begin(), port_technique);
    return ports;
  }();
  return table;
}

const TechniqueInfo& find_technique(const std::string& name) {
  std::vector<std::string> names;
  for (const auto* table : {&all_techniques(), &std::as_const(extra_techniques())}) {
    for (const TechniqueInfo& info : *table) {
      if (info.name == name.substr(0, name.find('#'))) return info;
      if (table == &all_techniques()) names.push_back(info.name);
    }
  }
  throw InputError("{}", unknown_name("technique", name, names));
}

const Form& TechniqueInfo::form_for(const Model& model) const {
  const Effect& effect = *model.effect;
  const auto found = std::ranges::find_if(forms, [&](const Form& form) { return form.suits(model); });
  if (found == forms.end()) throw Unsupported("'{}' has no form for this effect", name);
  require_allowed(model, family, needs_of(family));
  if (!found->expands) return *found;
  if (!model.unusable.empty()) throw Unsupported("{}", model.unusable);
  if (effect.routes() && family != Family::GeometryShader && family != Family::MeshShader &&
      model.limits.vertex_layer == 0) {
    if (!model.limits.allows(Need::VertexLayer))
      throw Unsupported(
          "its layers or viewports do not take turns, so gsbench has no form that draws a pass for each; and {} "
          "guarantees no choice of one in the vertex stage",
          model.limits.api->title);
    throw Unsupported("needs ARB_shader_viewport_layer_array, to choose the layer or the viewport in a vertex shader");
  }
  const uint64_t draws = model.draws();
  // One of several draws has at most a vertex for each corner.
  const uint64_t bytes = draws > 1 ? divide_up(model.input_primitives, draws) * effect.input_vertices() *
                                         Layout{effect.attributes}.stride()
                                   : std::max(model.input_index_bytes(), model.input_vertex_bytes());
  if (is_one_part(effect) && family != Family::GeometryShader && bytes > model.limits.storage_block_bytes)
    throw Unsupported("a translation reads its input from one storage block, which holds {} bytes",
                      model.limits.storage_block_bytes);
  return *found;
}

// What fits an original's stages may not fit another's, as too many attributes do not.
std::unique_ptr<Technique> TechniqueInfo::create(const Scene& scene) const {
  const Form& form = form_for(scene.model);
  try {
    std::unique_ptr<Technique> technique = form.create(scene);
    technique->needs.merge(needs_of(family));
    require_allowed(scene.model, family, technique->needs);
    return technique;
  } catch (const CompileError& error) {
    if (!form.expands || !scene.model.effect->original) throw;
    throw Unsupported("the shaders cannot be translated: {}", error.what());
  }
}

const char* family_name(Family family) {
  switch (family) {
    case Family::GeometryShader: return "geometry shader";
    case Family::Compute: return "compute";
    case Family::VertexShader: return "vertex shader";
    case Family::MeshShader: return "mesh shader";
    default: return "reference";
  }
}

Technique::Technique(const Scene& scene)
    : translated(scene.model.effect->original.has_value()),
      notes(scene.model.effect->remarks),
      scene_(scene),
      clip_planes_(scene.model.effect->clip_distances()) {}

void Technique::dispatch() const {
  // Compute must not overwrite what the last frame still draws. Every technique waits alike: otherwise the frames of
  // a batch would overlap for some and not for others, as they never do in a loop that clears and presents.
  glMemoryBarrier(frame_barrier);
  issue_dispatches();
}

void Technique::draw() const {
  switch_outputs(*scene_.model.effect, clip_planes_, true);
  glUseProgram(pipeline_ != 0 ? 0 : GLuint{*program_});
  if (pipeline_ != 0) glBindProgramPipeline(pipeline_);
  const bool first_provokes = scene_.model.effect->state.first_provokes;
  if (scene_.model.moves_provoking_vertex) set_provoking_vertex(!first_provokes);
  issue_draws();
  if (scene_.model.moves_provoking_vertex) set_provoking_vertex(first_provokes);
  switch_outputs(*scene_.model.effect, clip_planes_, false);
}

void Technique::link(const ShaderBuilder& builder, const std::string& as, const std::vector<std::string>& templates) {
  const ShaderBuilder plain = builder.with_plain_outputs();
  ShaderBuilder observed = plain;
  observed.flag("OBSERVED", true);
  std::vector<ShaderSource> built;
  for (const std::string& name : templates) {
    const auto stage_by = [&](const ShaderBuilder& by) -> ShaderSource {
      return {as + name.substr(name.rfind('.')), by.build("techniques/" + name).glsl};
    };
    built.push_back(stage_by(&name == &templates.back() ? builder : plain));
    if (scene_.model.effect->names_outputs() || !live_filter_.empty()) recorded_stages_.push_back(stage_by(observed));
  }
  link(std::move(built), builder.fragment_shader());
}

SharedProgram Technique::compute_pass(ShaderSource shader) {
  shaders.push_back(std::move(shader));
  SharedProgram program = programs[shaders.back().name] = scene_.program({{shaders.back()}, {}});
  if (std::ssize(gl::resources_of(*program, GL_SHADER_STORAGE_BLOCK)) > guaranteed_blocks)
    needs.insert(Need::ManyBlocks);
  return program;
}

void Technique::leaves_out_corners() {
  live_filter_ = "observe/keep_live.geom";
  if (leaves_out_by(scene_.model) == LeavesOut::ByClipping) ++clip_planes_;
}

// What the draw's own shaders need. A form adds what its calls do.
void Technique::note_needs() {
  const Effect& effect = *scene_.model.effect;
  const GLuint fragment = fragment_program_ ? *fragment_program_ : *program_;
  const auto note = [&](Need need, bool is_needed) {
    if (is_needed) needs.insert(need);
  };
  const Storage of_vertex = stages[0].name.ends_with(".vert") ? storage_of(*program_, stages[0]) : Storage();
  const Storage of_fragment = storage_of(fragment, shaders.back());
  note(Need::VertexStorage, of_vertex.has_any);
  note(Need::FragmentStorage, of_fragment.has_any);
  note(Need::FragmentWrites, of_fragment.is_writable);
  note(Need::ManyBlocks, std::max(of_vertex.blocks, of_fragment.blocks) > guaranteed_blocks);
  note(Need::VertexLayer, stages.back().name.ends_with(".vert") && (scene_.model.writes_layer() || effect.routes()));
  note(Need::ClipDistance, clip_planes_ > 0);
  note(Need::PointSize, effect.output == Topology::Points && (effect.sizes_points() || effect.state.point_size > 1));
}

Amount primitives_of_an_instance(const Model& model) {
  return model.effect->is_instanced() ? Amount::primitives_each(model.primitives_each())
                                      : Amount::primitives(model.input_primitives);
}

Amount instances_of(const Model& model) {
  return model.effect->is_instanced() ? Amount::instances(model.instances()) : 1;
}

Amount Technique::elements_in(const Chunk& chunk) const {
  const Model& model = scene_.model;
  return Amount::primitives(model.input_primitives) *
         (model.pattern.elements / (chunk.pass ? static_cast<uint32_t>(model.element_layers()) : 1));
}

Sizing Technique::sizing_of(const std::vector<Chunk>& chunks) const {
  Sizing sizing;
  for (const Chunk& chunk : chunks) sizing.chunks[chunk.block] = {0, elements_in(chunk)};
  return sizing;
}

void Technique::draw_commands(uint32_t commands, uint64_t stride) const {
  if (needs.contains(Need::MultiDraw))
    return glMultiDrawElementsIndirect(scene_.mode(), GL_UNSIGNED_INT, nullptr, static_cast<GLsizei>(commands), 0);
  for (uint32_t i = 0; i < commands; ++i)
    glDrawElementsIndirect(scene_.mode(), GL_UNSIGNED_INT, gl::offset(i * stride));
}

void Technique::link(std::vector<ShaderSource> vertex_stages, ShaderSource fragment) {
  stages = vertex_stages;
  vertex_stages.push_back(std::move(fragment));
  shaders.insert(shaders.end(), vertex_stages.begin(), vertex_stages.end());
  if (!scene_.model.limits.misplaces_mesh_outputs || !stages.back().name.ends_with(".mesh")) {
    program_ = programs[stages.back().name] = scene_.program({std::move(vertex_stages), {}});
    return note_needs();
  }
  program_ = programs[stages.back().name] = scene_.program({stages, {}, true});
  fragment_program_ = scene_.program({{vertex_stages.back()}, {}, true});
  GLuint pipeline = 0;
  glCreateProgramPipelines(1, &pipeline);
  pipeline_ = gl::Pipeline(pipeline);
  glUseProgramStages(pipeline, GL_ALL_SHADER_BITS, *program_);
  glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, *fragment_program_);
  note_needs();
}

std::vector<Chunk> Technique::vertex_stage_chunks(uint64_t capacity) {
  const bool passes = scene_.model.layer_passes();
  if (passes) notes.push_back(layer_passes_note(scene_.model));
  return scene_.chunks(capacity, passes);
}

std::string layer_passes_note(const Model& model) {
  return fmt::format(
      "draws {} passes: {}", model.element_layers() == 6 ? "six" : std::to_string(model.element_layers()),
      model.limits.allows(Need::VertexLayer) ? "the device has no ARB_shader_viewport_layer_array"
                                             : model.limits.api->title + " guarantees no layer in the vertex stage");
}

void require_vertex_storage(const Model& model, uint64_t blocks) {
  if (model.limits.vertex_storage_blocks >= blocks) return;
  require_allowed(model, Family::VertexShader, {Need::VertexStorage});
  throw Unsupported("needs {} storage block{} in the vertex stage; the device has {}", blocks, blocks == 1 ? "" : "s",
                    model.limits.vertex_storage_blocks);
}

uint64_t elements_per_index_buffer(const Model& model) {
  constexpr uint64_t most_indices = uint64_t{1} << 23;  // enough that the extra draw calls cost nothing
  const uint64_t each = std::max<uint64_t>(model.pattern.indices.size(), corner_slots(model));
  return std::min(model.elements(), std::max<uint64_t>(most_indices / each, 1));
}

uint64_t largest_chunk(const std::vector<Chunk>& chunks) {
  return std::ranges::max_element(chunks, {}, &Chunk::elements)->elements;
}

const char* first_element_glsl(const std::vector<Chunk>& chunks) {
  return std::ranges::any_of(chunks, [](const Chunk& chunk) { return chunk.first_element > 0; })
             ? "gsb_chunk.first_element"
             : "0u";
}

std::vector<uint32_t> pattern_table(const Model& model) {
  std::vector<uint32_t> table;
  for (const auto& length : prefix_lengths(model.pattern, model.effect->output)) table.push_back(length.value_or(0));
  table.insert(table.end(), model.pattern.indices.begin(), model.pattern.indices.end());
  return table;
}

Pattern indexed_pattern(const Model& model) {
  Pattern pattern = model.pattern;
  if (leaves_out_by(model) != LeavesOut::ByGates) return pattern;
  const uint32_t span = primitive_span(model);
  const ptrdiff_t width = vertices_in(model.effect->output);
  for (auto first = pattern.indices.begin(); first != pattern.indices.end(); first += width) {
    const uint32_t highest = *std::max_element(first, first + width);
    std::transform(first, first + width, first, [&](uint32_t corner) { return highest * span + highest - corner; });
  }
  pattern.corners = corner_slots(model);
  return pattern;
}

gl::IndexBuffer static_indices(const Model& model, uint64_t elements) {
  return {repeat_pattern(indexed_pattern(model), elements), elements * corner_slots(model)};
}

Sizing::Indices static_indices_for(const Model& model, const Amount& elements) {
  return {indexed_pattern(model).indices, corner_slots(model), elements};
}

uint64_t static_index_bytes(const Model& model, uint64_t elements) {
  return gl::IndexBuffer::bytes_for(elements * model.pattern.indices.size(), elements * corner_slots(model));
}

}  // namespace gsb
