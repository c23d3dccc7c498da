#include "bench/measure/proof.hpp"

#include <fmt/ranges.h>

#include <numeric>

#include "bench/measure/rounding.hpp"
#include "impl/base/text.hpp"
#include "impl/gl/errors.hpp"
#include "impl/scene/original.hpp"
#include "impl/scene/paint.hpp"

namespace gsb {

Proof prove(Scene& scene) {
  const Effect& effect = *scene.model.effect;
  const Capture& capture = effect.capture.value();
  Proof proof{scene.expected_primitives, capture.primitives};
  const OriginalDraw original(scene);
  scene.clear();
  const std::vector<Layer> before = scene.target().read();
  scene.clear();
  const std::vector<Layer> drawn = original.picture();
  proof.picture = scene.picture(drawn);
  if (!effect.framebuffer || (capture.after.color.empty() && capture.after.depth.empty()) ||
      effect.framebuffer->size != scene.target().size())
    return proof;

  paint(scene.target(), *effect.framebuffer, capture.after, scene.device.programs);
  const std::vector<Layer> captured = scene.target().read();
  PictureDifference all;
  std::vector<Image> differences;
  for (size_t i = 0; i < drawn.size(); ++i) {
    const PictureDifference own = compare_pictures(before[i], captured[i], drawn[i]);
    all.covered += own.covered;
    all.differing += own.differing;
    differences.push_back(difference_picture(captured[i], drawn[i]));
  }
  proof.pixels = all;
  if (!proof.pictures_match()) {
    const std::vector<uint64_t> noise = rounding_noise(scene, find_technique("instanced"));
    proof.for_noise = allowed_for_noise(std::reduce(noise.begin(), noise.end()), all);
  }
  proof.difference = scene.sheet_of(std::move(differences));
  gl::check_errors("comparing with the capture");
  return proof;
}

std::string Proof::sentence() const {
  const std::string count =
      fmt::format("It emits {} primitives, {}", with_commas(primitives),
                  primitives == captured_primitives ? "as in the capture"
                                                    : "where the capture has " + with_commas(captured_primitives));
  if (!pixels) return count + "; the pictures were not compared.";
  return fmt::format("{}, and {} of the {} pixels that it draws differ from the capture's.", count,
                     pixels->differing == 0 ? "none" : with_commas(pixels->differing), with_commas(pixels->covered));
}

std::string unreproduced_sentence(const Capture& capture) {
  if (capture.unreproduced.empty()) return "";
  return fmt::format("Not reproduced from the capture: {}.", fmt::join(capture.unreproduced, "; "));
}

}  // namespace gsb
