#include "impl/techniques/copies.hpp"

#include <algorithm>

#include "impl/scene/input_records.hpp"

namespace gsb {
namespace {

// A point that is drawn again fails the depth test, so an engine draws it once. The same is not quite so of an edge,
// whose two directions may round to different pixels.
bool draws_vertices_once(const Model& model) {
  const Effect& effect = *model.effect;
  return effect.input == Topology::Triangles && effect.output == Topology::Points && !effect.is_instanced() &&
         (effect.keeps_order_unasked || !effect.order_matters());
}

// Whether the input's own indices, or its vertices in order, draw one copy.
bool is_drawn_as_it_is(const Model& model) {
  uint32_t next = 0;
  return model.pattern.indices.size() == vertices_in(model.effect->input) &&
         std::ranges::all_of(model.pattern.indices, [&](uint32_t k) { return k == next++; });
}

// The copies of one instance read the same attributes.
bool repeats_instances(const Model& model) {
  const auto passes = static_cast<uint32_t>(model.layer_passes() ? model.element_layers() : 1);
  return model.effect->is_instanced() && model.pattern.elements > passes &&
         !InputRecords(*model.effect).instance.fields.empty();
}

std::vector<uint32_t> distinct_indices(const InputPart& part) {
  std::vector<bool> seen(part.vertex_count);
  std::vector<uint32_t> indices;
  for (const uint32_t index : part.host_indices) {
    if (!seen[index]) indices.push_back(index);
    seen[index] = true;
  }
  return indices;
}

class InstancedCopies final : public Technique {
 public:
  InstancedCopies(const Scene& scene, const std::string& name)
      : Technique(scene), chunks_(vertex_stage_chunks(whole_parts)) {
    const Model& model = scene.model;
    form = "the mesh's own indices, with one instance for each copy";
    plain_draw = model.effect->idle;
    if (plain_draw) form = "a plain draw, with no geometry shader";
    reorders = model.pattern.elements > 1;
    if (model.pattern.culls()) leaves_copies_to_clipping();
    ShaderBuilder builder(model);
    builder.define("GSB_COPY", model.effect->is_instanced() ? "gl_InstanceID % ELEMENTS" : "gl_InstanceID");
    builder.define("GSB_INSTANCE_NUMBER", fmt::format("gl_InstanceID / {}", copies()));
    link(builder, name, {"instanced/copies.vert"});
    describe_input(array_, *model.effect, copies());
    if (repeats_instances(model)) needs.insert(Need::Divisor);
    if (draws_vertices_once(model)) form = "each of the mesh's vertices once, with one instance for each copy";
    for (const Chunk& chunk : chunks_) buffer_bytes += indices_.emplace_back(model, *chunk.part).own_bytes();
    for (size_t i = 0; i < chunks_.size() && draws_vertices_once(model); ++i)
      buffer_bytes += distinct_.emplace_back(distinct_indices(*chunks_[i].part)).bytes();
  }

  [[nodiscard]] bool driver_counts() const override { return distinct_.empty() && Technique::driver_counts(); }

  // With the repeats, which are what the effect asks for.
  uint64_t observe(std::vector<float>* vertices) const override {
    with_repeats_ = true;
    const uint64_t primitives = Technique::observe(vertices);
    with_repeats_ = false;
    return primitives;
  }

  [[nodiscard]] std::optional<Sizing> sizing() const override {
    const Model& model = scene_.model;
    Sizing sizing = sizing_of(chunks_);
    Amount count = primitives_of_an_instance(model) * model.pattern.indices.size();
    for (const CopyIndices& each : indices_) each.describe(model, sizing);
    for (const gl::Buffer& each : distinct_) {
      count = Amount::items_in(each, each.bytes(), 4);
      sizing.given[each] = {"used_vertices", "each number that is among the mesh's indices, once"};
    }
    sizing.draws = {{count, instances_of(model) * copies()}};
    return sizing;
  }

  void issue_draws() const override {
    glBindVertexArray(array_);
    for (size_t i = 0; i < chunks_.size(); ++i) {
      const InputPart& part = *chunks_[i].part;
      const bool once = !distinct_.empty() && !with_repeats_;
      bind_vertices(*scene_.model.effect, scene_.input(), part);
      scene_.bind_for_draw(chunks_[i]);
      const auto count = static_cast<GLsizei>(once ? distinct_[i].bytes() / 4
                                                   : part.primitives_each() * scene_.model.pattern.indices.size());
      const auto instances = static_cast<GLsizei>(copies() * part.instances);
      if (indices_[i].buffer() == 0) {
        glDrawArraysInstanced(scene_.mode(), 0, count, instances);
        continue;
      }
      glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, once ? GLuint{distinct_[i]} : indices_[i].buffer());
      glDrawElementsInstanced(scene_.mode(), count, GL_UNSIGNED_INT, nullptr, instances);
    }
  }

 private:
  /// In one draw.
  [[nodiscard]] uint32_t copies() const { return chunks_[0].elements / chunks_[0].part->primitives; }

  std::vector<Chunk> chunks_;
  std::vector<CopyIndices> indices_;
  std::vector<gl::Buffer> distinct_;
  mutable bool with_repeats_ = false;
  gl::VertexArray array_ = gl::make_vertex_array();
};

}  // namespace

// With a layer to itself, a copy's order is all the order there is.
bool may_part_copies(const Model& model) {
  return model.effect->copies != Copies::No &&
         (!model.copies_keep_order() || std::cmp_equal(model.pattern.elements, model.element_layers()));
}

bool draws_whole_copies(const Model& model) {
  return may_part_copies(model) &&
         (!model.pattern.culls() || (model.effect->clipping_culls && copies_triangles(model)));
}

bool copies_triangles(const Model& model) {
  const Effect& effect = *model.effect;
  return effect.copies != Copies::No && effect.input == Topology::Triangles && effect.output == Topology::Triangles &&
         model.pattern.strips == std::vector<Strip>{{0, 1, 2}};
}

CopyIndices::CopyIndices(const Model& model, const InputPart& part) : part_(&part) {
  if (is_drawn_as_it_is(model)) return;
  const uint32_t width = vertices_in(model.effect->input);
  std::vector<uint32_t> indices;
  indices.reserve(part.primitives_each() * model.pattern.indices.size());
  for (uint32_t first = 0; first < part.primitives_each() * width; first += width) {
    for (const uint32_t corner : model.pattern.indices)
      indices.push_back(part.host_indices.empty() ? first + corner : part.host_indices[first + corner]);
  }
  own_ = gl::Buffer(indices);
}

void CopyIndices::describe(const Model& model, Sizing& sizing) const {
  sizing.indices[own_] = {model.pattern.indices, vertices_in(model.effect->input), primitives_of_an_instance(model),
                          !part_->host_indices.empty()};
}

uint64_t CopyIndices::bytes_needed(const Model& model) {
  return is_drawn_as_it_is(model) ? 0 : model.primitives_each() * model.pattern.indices.size() * 4;
}

Form copies_form(const std::string& name) {
  return {[](const Model& model) {
            return draws_whole_copies(model) && (!repeats_instances(model) || model.limits.allows(Need::Divisor));
          },
          [](const Model& model) {
            return CopyIndices::bytes_needed(model) + (draws_vertices_once(model) ? 4 * model.input_vertices : 0);
          },
          [name](const Scene& scene) { return std::make_unique<InstancedCopies>(scene, name); }};
}

}  // namespace gsb
