// The camera and the time reach an effect only through uniforms, so code that reads none of those cannot depend on
// them. Reading one is taken for dependence, even where these values happen to cancel it, as no wind does the time.
#include "impl/scene/stillness.hpp"

#include <algorithm>
#include <set>

#include "impl/gl/glsl_syntax.hpp"
#include "impl/scene/feed_values.hpp"
#include "impl/scene/shader_builder.hpp"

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

// The camera's matrix that all corners share is applied when they are drawn, so that function is left out.
std::set<std::string> words_before_projection(const Effect& effect) {
  const GlslSyntax code(effect.geometry);
  const Declaration* projection = effect.projects ? code.find("gsb_to_clip") : nullptr;
  std::set<std::string> words;
  for (size_t i = 0; i < code.tokens.size(); ++i) {
    if (projection == nullptr || i < projection->all.first || i >= projection->all.end) words.insert(code.word(i));
  }
  return words;
}

// "lights", of "Scene.lights[2].colour".
std::string member_name(std::string name, const std::string& block) {
  const std::string prefix = without_indices(block) + ".";
  if (name.starts_with(prefix)) name.erase(0, prefix.size());
  return name.substr(0, name.find_first_of(".["));
}

// The driver says which plain uniforms the geometry uses. It calls all members of a block active, so for those the
// code is asked.
bool translation_is_still(const Model& model, const Original& original, ProgramCache& programs) {
  const Effect& effect = *model.effect;
  if (std::ranges::any_of(effect.buffers, [&](const auto& each) { return moves(each.second, effect); })) return false;
  const SharedProgram uses = programs.get({{ShaderBuilder(model).build("scene/uses.comp")}, {}});
  const std::vector<gl::Resource> blocks = gl::resources_of(*uses, GL_UNIFORM_BLOCK);
  const std::set<std::string> words = words_before_projection(effect);
  return std::ranges::all_of(gl::resources_of(*uses, GL_UNIFORM), [&](const gl::Resource& uniform) {
    if (uniform.block < 0) {
      const auto image = find_feed(original.images, "", uniform.name);
      if (image != original.images.end() && image->second.is_written) return false;
      const auto feed = find_feed(effect.uniforms, "", authors_name(uniform.name, original.aliases));
      return feed == effect.uniforms.end() || !moves(feed->second, effect);  // with no feed, it has an initialiser
    }
    const std::string& block = blocks.at(static_cast<size_t>(uniform.block)).name;
    if (block.starts_with("Gsb") || !words.contains(member_name(uniform.name, block))) return true;
    const Feed* feed = feed_for(effect.uniforms, uniform, blocks);
    return feed != nullptr && !moves(*feed, effect);
  });
}

}  // namespace

bool is_still(const Model& model, ProgramCache& programs) {
  const std::optional<Original>& original = model.effect->original;
  if (!original) return format_is_still(model);
  if (model.effect->draw) return false;  // its numbers are one frame's, so nothing tells which of them move
  try {
    return model.unusable.empty() && translation_is_still(model, *original, programs);
  } catch (const CompileError&) {
    return false;
  }
}

}  // namespace gsb
