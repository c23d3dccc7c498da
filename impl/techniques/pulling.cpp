// `pulling`: no vertex attributes. Under a static index buffer, gl_VertexID names an element and one of its corners.
#include "impl/techniques/copies.hpp"

namespace gsb {
namespace {

class Pulling final : public Technique {
 public:
  explicit Pulling(const Scene& scene) : Technique(scene) {
    const bool culls = scene.model.pattern.culls();
    form = "a static index buffer over all elements";
    if (culls) leaves_out_corners();
    chunks_ = vertex_stage_chunks(elements_per_index_buffer(scene.model));
    ShaderBuilder builder(scene.model);
    builder.define("GSB_FIRST_ELEMENT", first_element_glsl(chunks_));
    link(builder, "pulling", {culls ? "pulling/culled.vert" : "pulling/corners.vert"});
    indices_ = static_indices(scene.model, largest_chunk(chunks_));
    glVertexArrayElementBuffer(array_, indices_.buffer);
    buffer_bytes = indices_.buffer.bytes();
  }

  void issue_draws() const override {
    glBindVertexArray(array_);
    for (const Chunk& chunk : chunks_) {
      Scene::bind_input(chunk);
      scene_.bind_for_draw(chunk);
      const auto count = static_cast<GLsizei>(chunk.elements * scene_.model.pattern.indices.size());
      glDrawElements(scene_.mode(), count, indices_.type, nullptr);
    }
  }

 private:
  std::vector<Chunk> chunks_;
  gl::IndexBuffer indices_;
  gl::VertexArray array_ = gl::make_vertex_array();
};

}  // namespace

TechniqueInfo pulling_technique() {
  return {"pulling",
          Family::VertexShader,
          "The vertex shader decodes gl_VertexID and reads storage buffers",
          {copies_form("pulling"),
           {suits_all,
            [](const Model& model) {
              require_vertex_storage(model, input_blocks(model));
              return static_index_bytes(model, elements_per_index_buffer(model));
            },
            create_technique<Pulling>}}};
}

}  // namespace gsb
