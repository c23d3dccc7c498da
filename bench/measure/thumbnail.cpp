#include "bench/measure/thumbnail.hpp"

namespace gsb {
namespace {

constexpr int thumbnail_side = 128;

std::string jpeg_url(const std::string& jpeg) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string url = "data:image/jpeg;base64,";
  for (size_t i = 0; i < jpeg.size(); i += 3) {
    uint32_t bits = 0;
    for (size_t k = i; k < i + 3; ++k) bits = bits << 8 | (k < jpeg.size() ? static_cast<uint8_t>(jpeg[k]) : 0U);
    for (size_t k = 0; k < 4; ++k) url += i + k <= jpeg.size() ? digits[bits >> (18 - 6 * k) & 63] : '=';
  }
  return url;
}

Image at_default_size(const Scene& scene, const Assets& assets, const TechniqueInfo& technique) {
  Model model = scene.model;
  model.input_primitives =
      static_cast<uint64_t>(model.effect->parameters[0].initial) * model.effect->instances_for(model.values);
  model.census.reset();
  model.welds.reset();
  model.samplers.reset();
  const Scene small(scene.device, model, assets, {2 * thumbnail_side, 2 * thumbnail_side});
  const std::unique_ptr<Technique> drawn = technique.create(small);
  small.clear();
  drawn->frame();
  return small.picture(small.target().read());
}

}  // namespace

std::string thumbnail_url(const Scene& scene, const Assets& assets, const TechniqueInfo& technique,
                          const Image& verified) {
  const Effect& effect = *scene.model.effect;
  Image picture = verified;
  try {
    if (!assets.mesh && static_cast<double>(scene.model.primitives_each()) > effect.parameters[0].initial)
      picture = at_default_size(scene, assets, technique);
  } catch (const DriverError&) {
    picture = verified;  // a picture is no reason to fail a case
  }
  const std::array background{picture.rgba[0], picture.rgba[1], picture.rgba[2]};
  return jpeg_url(encode_jpeg(effect.output == Topology::Triangles
                                  ? shrink(picture, thumbnail_side)
                                  : shrink_keeping_marks(picture, thumbnail_side, background)));
}

}  // namespace gsb
