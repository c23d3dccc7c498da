#include "impl/own/engine.hpp"

#include "impl/own/unity/unity_engine.hpp"

namespace gsb {
namespace {

class Direct3D final : public Engine {
 public:
  void supply(Effect& effect) const override { effect.staging.axes = Axes::Direct3D; }

  [[nodiscard]] RenderState state(const Values& /*values*/) const override {
    RenderState state;
    state.clockwise = true;
    return state;
  }

  void complete(Effect& effect, const compiler::Compiled& compiled, const Values& /*values*/) const override {
    if (!effect.original) return;
    effect.original->packs_tightly = true;
    effect.original->language = "hlsl";
    effect.original->caveat = "The times are OpenGL's, for HLSL that was cross-compiled, and not Direct3D's.";
    if (compiled.stages.size() < 3) effect.original->caveat += " There is no pixel shader, so only depth is drawn.";
  }
};

}  // namespace

void Engine::supply(Effect& effect) const {
  std::map<std::string_view, double> given_by_draw;
  if (const auto& draw = effect.draw)
    given_by_draw = {{"draw_BaseVertex", draw->indices.empty() ? 0 : draw->base_vertex},
                     {"draw_BaseInstance", draw->base_instance}};
  for (const std::string_view name : draw_parameters)
    effect.uniforms.try_emplace(std::string(name), Feed{.numbers = {given_by_draw[name]}, .is_implied = true});
}

Values Engine::defaults() const {
  Values values;
  for (const Parameter& each : parameters) values[each.name] = each.initial;
  return values;
}

std::shared_ptr<const Engine> engine_for(std::vector<compiler::Source> sources) {
  if (sources[0].language == compiler::SourceLanguage::Unity) return std::make_shared<UnityEngine>(std::move(sources));
  const auto engine =
      sources[0].language == compiler::SourceLanguage::Hlsl ? std::make_shared<Direct3D>() : std::make_shared<Engine>();
  engine->given = std::move(sources);
  return engine;
}

}  // namespace gsb
