// `instanced`: the pattern is a small mesh, drawn once for each element. The input arrives as instance attributes:
// a point's or a line's vertices, or a triangle's three indices.
#include "impl/techniques/technique.hpp"

namespace gsb {
namespace {

class Instanced final : public Technique {
 public:
  explicit Instanced(const Scene& scene) : Technique(scene), indices_(static_indices(scene.model, 1)) {
    const Model& model = scene.model;
    collapses = model.pattern.culls();
    ShaderBuilder builder(model);
    link(builder, {"instanced.vert"});
    chunks_ = vertex_stage_chunks(whole_parts);
    if (model.effect->input == Topology::Triangles) {
      glEnableVertexArrayAttrib(array_, 0);
      glVertexArrayAttribIFormat(array_, 0, 3, GL_UNSIGNED_INT, 0);
      glVertexArrayAttribBinding(array_, 0, 0);
    } else {
      describe_attributes(array_, scene.input().layout, vertices_in(model.effect->input));
    }
    // The elements of one primitive read the same attributes.
    glVertexArrayBindingDivisor(array_, 0, chunks_[0].elements / chunks_[0].part->primitives);
    glVertexArrayElementBuffer(array_, indices_.buffer);
    buffer_bytes = indices_.buffer.bytes();
  }

  void issue_draws() const override {
    const Topology input = scene_.model.effect->input;
    const bool indexed = input == Topology::Triangles;
    const auto stride = static_cast<GLsizei>(vertices_in(input) * (indexed ? 4 : scene_.input().layout.stride()));
    glBindVertexArray(array_);
    for (const Chunk& chunk : chunks_) {
      if (indexed) Scene::bind_input(chunk);
      scene_.bind_for_draw(chunk);
      glBindVertexBuffer(0, indexed ? chunk.part->indices : chunk.part->vertices, 0, stride);
      glDrawElementsInstanced(scene_.mode(), static_cast<GLsizei>(scene_.model.pattern.indices.size()), indices_.type,
                              nullptr, static_cast<GLsizei>(chunk.elements));
    }
  }

 private:
  std::vector<Chunk> chunks_;
  gl::IndexBuffer indices_;
  gl::VertexArray array_ = gl::make_vertex_array();
};

}  // namespace

TechniqueInfo instanced_technique() {
  return {"instanced", Family::VertexShader, "One instance for each element",
          [](const Model& model) {
            require_vertex_storage(model, input_blocks(model) - 1);
            return static_index_bytes(model, 1);
          },
          create_technique<Instanced>};
}

}  // namespace gsb
