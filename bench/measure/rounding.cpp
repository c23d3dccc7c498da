#include "bench/measure/rounding.hpp"

namespace gsb {

std::vector<uint64_t> rounding_noise(Scene& scene, const TechniqueInfo& translation) {
  const auto picture = [&](bool nudged) {
    scene.model.nudges_varyings = nudged;
    const std::unique_ptr<Technique> technique = translation.create(scene);
    scene.clear();
    technique->frame();
    return scene.target().read();
  };
  scene.clear();
  const std::vector<Layer> background = scene.target().read();
  std::vector<uint64_t> noise(background.size());
  try {
    const std::vector<Layer> nudged = picture(true);
    const std::vector<Layer> plain = picture(false);
    for (size_t i = 0; i < noise.size(); ++i) noise[i] = compare_pictures(background[i], plain[i], nudged[i]).differing;
  } catch (const Unsupported&) {
    scene.model.nudges_varyings = false;
  } catch (const DriverError&) {
    scene.model.nudges_varyings = false;
    throw;
  }
  return noise;
}

}  // namespace gsb
