#include "bench/experiments/without_fill.hpp"

namespace gsb {
namespace {

class WithoutFill final : public Technique {
 public:
  WithoutFill(const Scene& scene, const TechniqueInfo& base, FillCut cut)
      : Technique(scene), built_(base.create(scene)), cut_(cut) {
    link(built_->stages, built_->shaders.back());
  }

  void issue_draws() const override {
    if (glIsEnabled(GL_SCISSOR_TEST) == GL_FALSE) return built_->issue_draws();  // it is being verified
    glDisable(GL_SCISSOR_TEST);
    cut_ == FillCut::Discarded ? draw_discarded() : draw_hidden();
    glEnable(GL_SCISSOR_TEST);
  }

 private:
  void draw_discarded() const {
    glEnable(GL_RASTERIZER_DISCARD);
    built_->issue_draws();
    glDisable(GL_RASTERIZER_DISCARD);
  }

  // Every fragment lies behind the cleared depth, which a driver cannot know as it would of GL_NEVER.
  void draw_hidden() const {
    GLint test = 0;
    glGetIntegerv(GL_DEPTH_FUNC, &test);
    glDepthFunc(GL_GREATER);
    built_->issue_draws();
    glDepthFunc(static_cast<GLenum>(test));
  }

  std::unique_ptr<Technique> built_;
  FillCut cut_;
};

}  // namespace

TechniqueInfo technique_without_fill(const std::string& name, FillCut cut) {
  const TechniqueInfo& base = find_technique(name);
  return {(cut == FillCut::Discarded ? "discarded-" : "hidden-") + name,
          base.family,
          base.description,
          {{suits_all, [&base](const Model& model) { return base.bytes_needed(model); },
            [&base, cut](const Scene& scene) { return std::make_unique<WithoutFill>(scene, base, cut); }}}};
}

}  // namespace gsb
