#include "impl/techniques/compute.hpp"

#include <algorithm>

namespace gsb {
namespace {

// When every element takes the same room, gl_VertexID gives the corner, and `fixed` varyings need not be stored.
bool derives_fixed_varyings(const Model& model, bool for_keeps) {
  return !for_keeps && model.pattern.emits != Emits::Prefix &&
         std::ranges::any_of(model.effect->varyings, &Field::fixed);
}

Layout stored_layout(const Model& model, bool for_keeps) {
  Layout layout{{{"gsb_position", model.effect->position_components()}}};
  for (const Field& varying : model.effect->varyings) {
    if (!varying.fixed || !derives_fixed_varyings(model, for_keeps)) layout.fields.push_back(varying);
  }
  if (model.writes_layer()) layout.fields.push_back({"gsb_layer", 1});
  return layout;
}

}  // namespace

ComputeFormat Compute::format(const Model& model, bool for_keeps) {
  const Pattern& pattern = model.pattern;
  ComputeFormat format;
  format.sizes_vary = pattern.emits == Emits::Prefix;
  format.keep_order = for_keeps || model.keeps_order();
  format.data_bytes = uint64_t{pattern.corners} * stored_layout(model, for_keeps).stride();
  format.extra_bytes = format.sizes_vary ? pattern.indices.size() * 4 : 0;
  if (model.effect->streams) {
    format.keep_order = format.takes_stream = true;
    format.data_bytes = uint64_t{model.stream_vertices()} * stored_layout(model, for_keeps).stride();
    return format;
  }
  // A large pattern is shared by up to 32 threads, each with 8 corners or more to pay for its own `prepare`.
  // That keeps the GPU full when elements are few, and makes neighbouring threads write neighbouring vertices.
  while (format.lanes < 32 && format.lanes * 16 <= pattern.corners &&
         model.tuning("group_size") % (format.lanes * 2) == 0) {
    format.lanes *= 2;
  }
  return format;
}

Compute::Compute(const Scene& scene, bool for_keeps)
    : ComputeStage(scene, format(scene.model, for_keeps),
                   GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT |
                       (scene.model.pattern.emits == Emits::Prefix ? GL_ELEMENT_ARRAY_BARRIER_BIT : 0U)),
      layout_(stored_layout(scene.model, for_keeps)) {
  ShaderBuilder builder(scene.model);
  for (const auto& [name, text] : stored_vertex_glsl(layout_)) builder.generate(name, text);
  builder.flag("FIXED_VARYINGS", derives_fixed_varyings(scene.model, for_keeps));
  const bool sizes_vary = scene.model.pattern.emits == Emits::Prefix;
  form = fmt::format("{}, {}", sizes_vary ? "vertices and indices" : "vertices", placement());
  build_passes(builder, "compute",
               scene.model.effect->streams ? "stream.comp"
               : sizes_vary                ? "prefixes.comp"
                                           : "vertices.comp");
  link(builder, "compute", {"compute/stored.vert"});
  describe_attributes(array_, layout_);
}

void Compute::issue_draws() const {
  glBindVertexArray(array_);
  for (const ComputeOutput& output : outputs_) {
    glBindVertexBuffer(0, output.data, 0, static_cast<GLsizei>(layout_.stride()));
    draw_indirect(output);
  }
}

TechniqueInfo compute_technique() {
  return {
      "compute",
      Family::Compute,
      "A dispatch writes compacted vertices and the indirect command",
      {seen_indices_form(),
       shared_vertices_form(),
       {suits_all, [](const Model& model) { return ComputeStage::bytes_needed(model, Compute::format(model, false)); },
        create_technique<Compute>}}};
}

}  // namespace gsb
