// `instanced`: the pattern is a small mesh, drawn once for each element. The input arrives as instance attributes:
// a point's or a line's vertices, or a triangle's three indices. Neighbours are read from storage blocks.
#include "impl/techniques/copies.hpp"
#include "impl/techniques/shape.hpp"

namespace gsb {
namespace {

class Instanced final : public Technique {
 public:
  explicit Instanced(const Scene& scene) : Technique(scene) {
    const Model& model = scene.model;
    form = "one instance for each element";
    if (model.pattern.culls()) leaves_out_corners();
    ShaderBuilder builder(model);
    if (model.effect->adjacency) {
      builder.choose("instance_input", "interface/input");
    } else if (model.effect->input == Topology::Triangles) {
      builder.choose("instance_input", "techniques/instanced/triangle_input");
      builder.define("GSB_VERTEX_INDEX", "i == 0 ? gsb_triangle.x : i == 1 ? gsb_triangle.y : gsb_triangle.z");
    } else {
      builder.choose("instance_input", "techniques/instanced/attribute_input");
    }
    builder.define("GSB_INSTANCE_VERTICES", model.effect->input == Topology::Lines
                                                ? "gsb_attributes0(), gsb_attributes1()"
                                                : "gsb_attributes0()");
    link(builder, "instanced", {model.pattern.culls() ? "instanced/culled.vert" : "instanced/corners.vert"});
    chunks_ = vertex_stage_chunks(whole_parts);
    if (model.effect->input == Topology::Triangles && !model.effect->adjacency) {
      glEnableVertexArrayAttrib(array_, 0);
      glVertexArrayAttribIFormat(array_, 0, 3, GL_UNSIGNED_INT, 0);
      glVertexArrayAttribBinding(array_, 0, 0);
    } else if (!model.effect->adjacency) {
      describe_attributes(array_, scene.input().layout, vertices_in(model.effect->input));
    }
    // The elements of one primitive read the same attributes.
    glVertexArrayBindingDivisor(array_, 0, chunks_[0].elements / chunks_[0].part->primitives);
    if (model.pattern.is_plain_strip()) return;  // which needs no indices
    indices_ = static_indices(model, 1);
    glVertexArrayElementBuffer(array_, indices_.buffer);
    buffer_bytes = indices_.buffer.bytes();
  }

  void issue_draws() const override {
    const Pattern& pattern = scene_.model.pattern;
    const Topology input = scene_.model.effect->input;
    const bool indexed = scene_.model.effect->is_indexed();
    const auto stride = static_cast<GLsizei>(vertices_in(input) * (indexed ? 4 : scene_.input().layout.stride()));
    glBindVertexArray(array_);
    for (const Chunk& chunk : chunks_) {
      if (indexed) Scene::bind_input(chunk);
      scene_.bind_for_draw(chunk);
      glBindVertexBuffer(0, indexed ? chunk.part->indices : chunk.part->vertices, 0, stride);
      const auto instances = static_cast<GLsizei>(chunk.elements);
      if (indices_.buffer == 0) {
        glDrawArraysInstanced(strip_mode(scene_.model.effect->output), 0,
                              static_cast<GLsizei>(pattern.strips[0].size()), instances);
      } else {
        glDrawElementsInstanced(scene_.mode(), static_cast<GLsizei>(pattern.indices.size()), indices_.type, nullptr,
                                instances);
      }
    }
  }

 private:
  std::vector<Chunk> chunks_;
  gl::IndexBuffer indices_;
  gl::VertexArray array_ = gl::make_vertex_array();
};

}  // namespace

TechniqueInfo instanced_technique() {
  return {"instanced",
          Family::VertexShader,
          "One instance for each element, copy of the mesh, or whole shape",
          {copies_form("instanced"),
           shape_form(),
           {suits_all,
            [](const Model& model) {
              require_vertex_storage(model, input_blocks(model) - (model.effect->adjacency ? 0 : 1));
              return static_index_bytes(model, 1);
            },
            create_technique<Instanced>}}};
}

}  // namespace gsb
