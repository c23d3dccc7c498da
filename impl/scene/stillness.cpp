// The camera and the time reach an effect only through uniforms, so code that reads none of those cannot depend on
// them. Reading one is taken for dependence, even where these values happen to cancel it, as no wind does the time.
#include "impl/scene/stillness.hpp"

#include <algorithm>
#include <set>

#include "impl/gl/glsl_syntax.hpp"

namespace gsb {
namespace {

bool format_is_still(const Model& model) {
  const Effect& effect = *model.effect;
  if (effect.copies != Copies::No && model.layers.several()) return false;  // each layer's camera culls its copies
  static const std::set<std::string> constant{"shape_scale", "scene_radius", "primitives", "texel"};
  const std::string& time_alias = effect.parameter("time").alias;
  const GlslSyntax code(effect.geometry);
  for (size_t i = 0; i < code.tokens.size(); ++i) {
    const std::string& word = code.word(i);
    if (word == "time" || word == time_alias) return false;
    if (word == "frame" && (code.word(i + 1) != "." || !constant.contains(code.word(i + 2)))) return false;
    if (word == "#" && code.word(i + 1) == "#") return false;  // a macro could paste either name together
  }
  return true;
}

bool moves(const Feed& feed, const Effect& effect) {
  if (std::ranges::any_of(feed.parts, [&](const Feed& part) { return moves(part, effect); })) return true;
  if (feed.kind != Feed::Named || feed.takes_mesh) return false;
  if (const Parameter* parameter = effect.find_parameter(feed.name))
    return parameter->name == "time" || parameter->role == ParameterRole::Camera;
  return feed.name != "identity" && feed.name != "image" && feed.name != "shape_scale";
}

// A manifest may leave out a block's name, and may feed a whole block or struct at once.
bool may_feed(const std::string& entry, const std::string& uniform) {
  return ("." + uniform + ".").find("." + without_indices(entry) + ".") != std::string::npos;
}

// The matrices that all corners share are applied when they are drawn, so the camera may be among those.
bool translation_is_still(const Effect& effect, const Original& original) {
  const UniformsRead& read = effect.uniforms_read;
  const auto reaches = [](const std::string& entry, const std::set<std::string>& uniforms) {
    return std::ranges::any_of(uniforms, [&](const std::string& each) { return may_feed(entry, each); });
  };
  for (const auto& [name, image] : original.images) {
    if (image.is_written && reaches(name, read.by_geometry)) return false;
  }
  for (const Feeds* feeds : {&effect.uniforms, &effect.buffers}) {
    for (const auto& [name, feed] : *feeds) {
      const bool matters =
          reaches(name, read.by_geometry) || (feed.kind == Feed::Parts && reaches(name, read.by_projection));
      if (matters && moves(feed, effect)) return false;
    }
  }
  return read.are_known;
}

}  // namespace

bool is_still(const Model& model) {
  const Effect& effect = *model.effect;
  if (!effect.original) return format_is_still(model);
  // A draw's numbers are one frame's, so nothing tells which of them move.
  return !effect.draw && model.unusable.empty() && translation_is_still(effect, *effect.original);
}

}  // namespace gsb
