// `compute-records`: a dispatch culls and writes one prepared element each, which the vertex shader expands.
#include "impl/techniques/compute_stage.hpp"

namespace gsb {
namespace {

// A second buffer holds what the vertex shader must know besides the element: its corner count and its layer.
bool has_tags(const Model& model) { return model.pattern.emits == Emits::Prefix || model.writes_layer(); }

ComputeFormat record_format(const Model& model) {
  return {.data_bytes = model.pattern.element_bytes,
          .extra_bytes = has_tags(model) ? 4U : 0U,
          .keep_order = model.keeps_order()};
}

class ComputeRecords final : public ComputeStage {
 public:
  explicit ComputeRecords(const Scene& scene)
      : ComputeStage(scene, record_format(scene.model), GL_SHADER_STORAGE_BARRIER_BIT) {
    const bool prefixes = scene.model.pattern.emits == Emits::Prefix;
    form = fmt::format("records, {}", placement());
    if (prefixes) leaves_out_corners();
    ShaderBuilder builder(scene.model);
    builder.flag("TAGS", has_tags(scene.model));
    builder.define("GSB_RECORD_LAYER", scene.model.layer_passes() ? "gsb_chunk.layer"
                                       : scene.model.is_layered() ? "gsb_tags[record] & 15"
                                                                  : "0");
    build_passes(builder, "records", "records.comp");
    link(builder, "records", {prefixes ? "compute/record_prefixes.vert" : "compute/records.vert"});
  }

  void issue_draws() const override {
    glBindVertexArray(array_);
    for (const ComputeOutput& output : outputs_) {
      glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 2, output.data);
      glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 3, output.extra);
      draw_indirect(output);
    }
  }

 private:
  gl::VertexArray array_ = gl::make_vertex_array();
};

}  // namespace

TechniqueInfo compute_records_technique() {
  return {"compute-records",
          Family::Compute,
          "A dispatch writes one record for each surviving element; the vertex shader expands it",
          {{suits_all,
            [](const Model& model) {
              require_vertex_storage(model, has_tags(model) ? 2 : 1);
              return ComputeStage::bytes_needed(model, record_format(model));
            },
            create_technique<ComputeRecords>}}};
}

}  // namespace gsb
