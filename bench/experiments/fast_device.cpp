#include "bench/experiments/fast_device.hpp"

#include <array>

#include "bench/timing/timer.hpp"

namespace gsb {
namespace {

// llvmpipe's slowest technique takes 100 ns or more for each primitive that an effect emits.
constexpr double primitive_ms = 100e-6 / 2000;

// A large census is the device's work too. Left out, it finds that nothing is culled.
void leave_out_large_dispatches() {
  static const PFNGLDISPATCHCOMPUTEPROC real = glad_glDispatchCompute;
  glad_glDispatchCompute = [](GLuint x, GLuint y, GLuint z) {
    if (x < 64) real(x, y, z);
  };
}

class FastDevice final : public Technique {
 public:
  FastDevice(const Scene& scene, const TechniqueInfo& base) : Technique(scene), built_(base.create(scene)) {
    buffer_bytes = built_->buffer_bytes;
    link(built_->stages, built_->shaders.back());
  }

  void issue_draws() const override {
    const double until_ms = steady_ms() + primitive_ms * static_cast<double>(scene_.expected_primitives);
    // Verification looks at the whole target, and wants something on it.
    constexpr std::array<float, 4> mark{0.5F, 0.5F, 0.5F, 0.5F};
    if (glIsEnabled(GL_SCISSOR_TEST) == GL_FALSE) {
      glClearBufferfv(GL_COLOR, 0, mark.data());
      glClearBufferfv(GL_DEPTH, 0, mark.data());
    }
    while (steady_ms() < until_ms) {
    }
  }

  [[nodiscard]] bool driver_counts() const override { return false; }
  uint64_t observe(std::vector<float>* /*vertices*/) const override { return scene_.expected_primitives; }

 private:
  std::unique_ptr<Technique> built_;
};

}  // namespace

TechniqueInfo fast_technique(const std::string& name) {
  const TechniqueInfo& base = find_technique(name);
  const auto bytes_needed = [&base](const Model& model) {
    leave_out_large_dispatches();  // admission comes before a workload's census
    return base.bytes_needed(model);
  };
  const auto create = [&base](const Scene& scene) { return std::make_unique<FastDevice>(scene, base); };
  return {"fast-" + name, base.family, base.description, {{suits_all, bytes_needed, create}}};
}

}  // namespace gsb
