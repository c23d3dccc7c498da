// The forms that draw something other than the effect's own GLSL: its original, and its port.
#include "impl/scene/original.hpp"

#include "impl/techniques/gs_plan.hpp"
#include "impl/techniques/technique.hpp"

namespace gsb {
namespace {

class AsItIs final : public Technique {
 public:
  explicit AsItIs(const Scene& scene) : Technique(scene), draw_(scene) {
    const Original& original = *scene.model.effect->original;
    const std::vector<ShaderSource>& files = original.source.shaders;
    form = "the author's shaders as they are";
    translated = false;
    notes.clear();
    if (!original.why_cross_compiled.empty()) {
      form = "the author's shaders, cross-compiled";
      notes.push_back("cross-compiled to GLSL 4.50, since " + original.why_cross_compiled);
    }
    link({files[0], files[1]}, files[2]);
  }

  void issue_draws() const override { draw_.issue(); }

  [[nodiscard]] std::optional<Sizing> sizing() const override {
    const Model& model = scene_.model;
    return Sizing{.draws = {{primitives_of_an_instance(model) * model.effect->input_vertices(), instances_of(model)}}};
  }

 private:
  [[nodiscard]] std::vector<std::string> recorded_varyings() const override {
    std::vector<std::string> names;
    for (const Field& field : scene_.model.effect->varyings) {
      const bool is_plain = !field.recorded_as.empty() && field.recorded_as.find_first_of(".[") == std::string::npos &&
                            !field.recorded_as.starts_with("gl_");
      names.push_back(is_plain ? field.recorded_as : fmt::format("gl_SkipComponents{}", field.components));
    }
    return names;
  }

  OriginalDraw draw_;
};

uint64_t require_within_gs_limits(const Model& model) {
  const Original& original = *model.effect->original;
  const Limits& limits = model.limits;
  const uint64_t components = output_components(model);
  if (original.max_vertices <= limits.gs_vertices && original.max_vertices * components <= limits.gs_components &&
      original.invocations <= limits.gs_invocations)
    return 0;
  throw Unsupported("{} invocations of {} vertices with {} components are beyond the device's {}, {} and {} in all",
                    original.invocations, original.max_vertices, components, limits.gs_invocations, limits.gs_vertices,
                    limits.gs_components);
}

}  // namespace

Form original_form() {
  return {[](const Model& model) { return model.effect->original.has_value(); }, require_within_gs_limits,
          create_technique<AsItIs>, false};
}

TechniqueInfo port_technique(const TechniqueInfo& base) {
  const auto port_of = [](const Model& model) -> const Model& {
    if (!model.port) throw Unsupported(R"(the effect has no "port")");
    return *model.port;
  };
  return {
      "port-" + base.name,
      base.family,
      base.description,
      {{suits_all, [=](const Model& model) { return base.bytes_needed(port_of(model)) + port_of(model).input_bytes(); },
        [=](const Scene& scene) {
          port_of(scene.model);
          return base.create(scene.port());
        },
        false}}};
}

}  // namespace gsb
