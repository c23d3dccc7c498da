// `instanced`: the pattern is a small mesh, drawn once for each element. The input arrives as instance attributes where
// it can: a point's or a line's vertices, or a triangle's three indices. The rest is pulled.
#include "impl/techniques/copies.hpp"
#include "impl/techniques/pulled_input.hpp"
#include "impl/techniques/shape.hpp"

namespace gsb {
namespace {

enum class InstanceHas { Vertices, Indices, Nothing };

// The elements of one primitive read the same attributes.
uint32_t divisor_of(const Model& model) {
  return model.pattern.elements / (model.layer_passes() ? static_cast<uint32_t>(model.element_layers()) : 1);
}

InstanceHas instance_has(const Model& model) {
  const Effect& effect = *model.effect;
  if (effect.adjacency || effect.is_instanced() || (divisor_of(model) > 1 && !model.limits.allows(Need::Divisor)))
    return InstanceHas::Nothing;
  if (effect.input == Topology::Triangles) return InstanceHas::Indices;
  return !effect.is_indexed() && effect.attributes.size() * vertices_in(effect.input) <= 16 ? InstanceHas::Vertices
                                                                                            : InstanceHas::Nothing;
}

class Instanced final : public Technique {
 public:
  explicit Instanced(const Scene& scene) : Technique(scene), has_(instance_has(scene.model)) {
    const Model& model = scene.model;
    ShaderBuilder builder(model);
    if (has_ != InstanceHas::Vertices) input_.emplace(scene, builder, has_ == InstanceHas::Nothing);
    form = fmt::format("one instance for each element{}", input_ ? input_->form() : "");
    if (model.pattern.culls()) leaves_out_corners();
    take_attributes(builder);
    link(builder, "instanced", {model.pattern.culls() ? "instanced/culled.vert" : "instanced/corners.vert"});
    chunks_ = vertex_stage_chunks(whole_parts);
    buffer_bytes = input_ ? input_->bytes : 0;
    if (model.pattern.is_plain_strip() && leaves_out_by(model) != LeavesOut::ByGates && !model.moves_provoking_vertex)
      return;  // which needs no indices
    indices_ = static_indices(model, 1);
    glVertexArrayElementBuffer(array_, indices_.buffer);
    buffer_bytes += indices_.buffer.bytes();
  }

  void issue_draws() const override {
    const bool indexed = has_ == InstanceHas::Indices;
    const auto stride =
        static_cast<GLsizei>(vertices_in(scene_.model.effect->input) * (indexed ? 4 : scene_.input().layout.stride()));
    const auto count = static_cast<GLsizei>(vertices_each());
    glBindVertexArray(array_);
    for (const Chunk& chunk : chunks_) {
      if (input_) input_->bind(chunk);
      scene_.bind_for_draw(chunk);
      if (has_ != InstanceHas::Nothing)
        glBindVertexBuffer(0, indexed ? chunk.part->indices : chunk.part->vertices, 0, stride);
      const auto instances = static_cast<GLsizei>(chunk.elements);
      if (indices_.buffer == 0) {
        glDrawArraysInstanced(strip_mode(scene_.model.effect->output), 0, count, instances);
      } else {
        glDrawElementsInstanced(scene_.mode(), count, indices_.type, nullptr, instances);
      }
    }
  }

  [[nodiscard]] std::optional<Sizing> sizing() const override {
    Sizing sizing = sizing_of(chunks_);
    sizing.draws = {{vertices_each(), elements_in(chunks_[0])}};
    sizing.indices[indices_.buffer] = static_indices_for(scene_.model, 1);
    return sizing;
  }

 private:
  [[nodiscard]] size_t vertices_each() const {
    const Pattern& pattern = scene_.model.pattern;
    return indices_.buffer == 0 ? pattern.strips[0].size() : pattern.indices.size();
  }

  void take_attributes(ShaderBuilder& builder) {
    const Topology input = scene_.model.effect->input;
    if (has_ == InstanceHas::Nothing) return builder.choose("instance_input", "interface/input");
    if (has_ == InstanceHas::Indices) {
      builder.choose("instance_input", "techniques/instanced/triangle_input");
      builder.define("GSB_VERTEX_INDEX", "i == 0 ? gsb_triangle.x : i == 1 ? gsb_triangle.y : gsb_triangle.z");
      describe_attribute(array_, 0, {.components = 3, .scalar = 'u'}, 0);
    } else {
      builder.choose("instance_input", "techniques/instanced/attribute_input");
      builder.define("GSB_VERTEX_NUMBER",
                     fmt::format("int(gsb_primitive_of(uint(gl_InstanceID))) * {}", vertices_in(input)));
      builder.flag("TWO_VERTICES", input == Topology::Lines);
      describe_attributes(array_, scene_.input().layout, vertices_in(input));
    }
    glVertexArrayBindingDivisor(array_, 0, divisor_of(scene_.model));
    if (divisor_of(scene_.model) > 1) needs.insert(Need::Divisor);
  }

  InstanceHas has_;
  std::optional<PulledInput> input_;
  std::vector<Chunk> chunks_;
  gl::IndexBuffer indices_;
  gl::VertexArray array_ = gl::make_vertex_array();
};

uint64_t instanced_bytes(const Model& model) {
  const InstanceHas has = instance_has(model);
  return static_index_bytes(model, 1) +
         (has == InstanceHas::Vertices ? 0 : PulledInput::bytes_needed(model, has == InstanceHas::Nothing));
}

}  // namespace

TechniqueInfo instanced_technique() {
  return {"instanced",
          Family::VertexShader,
          "One instance for each element, copy of the mesh, or whole shape",
          {copies_form("instanced"), shape_form(), {suits_all, instanced_bytes, create_technique<Instanced>}}};
}

}  // namespace gsb
