// `mesh` for the author's own shaders: each thread of a work group is one invocation of the geometry shader.
#include <algorithm>

#include "impl/gl/errors.hpp"
#include "impl/gl/mesh_shader.hpp"
#include "impl/own/translate.hpp"
#include "impl/techniques/mesh_plan.hpp"
#include "impl/techniques/translated.hpp"

namespace gsb {
namespace {

MeshPlan translated_plan(const Model& model) {
  if (model.limits.mesh_shader_ext == 0) throw Unsupported("needs GL_EXT_mesh_shader");
  require_mesh_layers(model);
  const auto is_compound = [](const gl::Resource& input) {
    return input.is_array || gl::type_info(input.type).columns > 1;
  };
  if (model.limits.misplaces_mesh_outputs &&
      (model.own->writes_viewport || std::ranges::any_of(model.own->fragment_inputs, is_compound)))
    throw Unsupported("llvmpipe's mesh shaders lose the viewport index, and crash on arrays and matrices as outputs");
  // One vertex is for the primitives that do not come, and all the outputs must fit the guaranteed 32 KiB.
  const uint64_t room = std::min<uint64_t>(256, 32768 / (16 * (model.own->output_components / 2 + 1))) - 1;
  const uint32_t corners = model.pattern.strip_vertices();
  if (corners > room) throw Unsupported("a work group can hold {} of its vertices, not {}", room, corners);
  MeshPlan plan;
  plan.per_group = static_cast<uint32_t>(std::min({room / corners, model.limits.mesh_threads, uint64_t{32}}));
  plan.max_vertices = plan.per_group * corners + 1;
  plan.max_primitives = model.limits.misplaces_mesh_outputs && (model.own->writes_layer || model.own->writes_viewport)
                            ? 256
                            : plan.per_group * static_cast<uint32_t>(model.pattern_primitives());
  return plan;
}

// What a vertex and a primitive need besides the author's outputs. For llvmpipe's, see
// shaders/interface/mesh/llvmpipe.glsl.
std::string mesh_extras(const Model& model, bool counted) {
  std::string choices;
  if (model.own->writes_layer) choices += "  gl_MeshPrimitivesEXT[slot].gl_Layer = gsb_Layer;\n";
  if (model.own->writes_viewport) choices += "  gl_MeshPrimitivesEXT[slot].gl_ViewportIndex = gsb_ViewportIndex;\n";
  std::string text;
  std::string spares;
  for (int i = 0; model.limits.misplaces_mesh_outputs && i <= std::ranges::count(choices, '\n'); ++i) {
    text += fmt::format("layout(location = {}) out float gsb_spare{}[];\n", 29 + i, i);
    spares += fmt::format("  gsb_spare{}[slot] = 0.0;\n", i);
  }
  if (counted) text += "layout(std430, binding = 7) buffer GsbCount { uint gsb_counted; };\n";
  return text + fmt::format(
                    "void gsb_finish_vertex(uint slot) {{\n{}}}\nvoid gsb_finish_primitive(uint slot) {{\n{}}}\nvoid "
                    "gsb_count(uint primitives) {{{}}}\n",
                    spares.empty() ? "" : spares + choices, spares.empty() ? choices : "",
                    counted ? " atomicAdd(gsb_counted, primitives); " : "");
}

class TranslatedMesh final : public Technique {
 public:
  explicit TranslatedMesh(const Scene& scene)
      : Technique(scene),
        plan_(translated_plan(scene.model)),
        chunks_(scene.chunks(std::min(scene.model.limits.work_groups, Limits{}.work_groups) * plan_.per_group, false)) {
    form = fmt::format("{} invocations in a work group", plan_.per_group);
    link({stage(false)}, {"shade.frag", translated_fragment(*scene.model.own)});
  }

  void issue_draws() const override {
    glBindVertexArray(array_);
    for (const Chunk& chunk : chunks_) {
      Scene::bind_input(chunk);
      gl::draw_mesh_tasks_ext(static_cast<GLuint>(plan_.mesh_groups(chunk.elements)), 1, 1);
    }
  }

  [[nodiscard]] bool driver_counts() const override { return false; }

  uint64_t observe(std::vector<float>* vertices) const override {
    if (vertices != nullptr) throw InputError("a translated mesh shader cannot be exported; use another --technique");
    const SharedProgram program = scene_.program({{stage(true)}, {}});
    const gl::Buffer count(std::vector<uint32_t>(1));
    scene_.clear();
    glUseProgram(*program);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 7, count);
    glEnable(GL_RASTERIZER_DISCARD);
    issue_draws();
    glDisable(GL_RASTERIZER_DISCARD);
    gl::check_errors("counting the emitted primitives");
    return count.read<uint32_t>(1)[0];
  }

 private:
  [[nodiscard]] ShaderSource stage(bool counted) const {
    ShaderBuilder builder = translation_builder(scene_.model);
    define_mesh_words(builder, scene_.model, plan_, false);
    builder.define_unsigned("GSB_CORNERS", scene_.model.pattern.strip_vertices());
    builder.generate("mesh_extras", mesh_extras(scene_.model, counted));
    return {"mesh.mesh", builder.build("techniques/translated/invocations.mesh").glsl};
  }

  MeshPlan plan_;
  std::vector<Chunk> chunks_;
  gl::VertexArray array_ = gl::make_vertex_array();
};

}  // namespace

Form translated_mesh_form() {
  return translated_form({suits_all,
                          [](const Model& model) {
                            translated_plan(model);
                            return uint64_t{0};
                          },
                          create_technique<TranslatedMesh>});
}

}  // namespace gsb
