#include "impl/scene/device.hpp"

#include <algorithm>
#include <cmath>

#include "impl/base/bounds.hpp"
#include "impl/scene/data_bytes.hpp"
#include "impl/scene/given_draw.hpp"

namespace gsb {

// Several instances of a mesh are kept while each still has enough primitives to look at.
Model with_fewer_primitives(Model model, uint64_t primitives) {
  constexpr uint64_t enough_for_an_instance = 100;
  if (model.effect->draw) {
    model.input_primitives = model.effect->draw->shortened(primitives);
    return model;
  }
  const uint64_t old_each = model.primitives_each();
  const uint64_t instances =
      std::clamp<uint64_t>(primitives / std::min(old_each, enough_for_an_instance), 1, model.instances());
  const uint64_t each = std::min(old_each, primitives / instances);
  if (const uint64_t draws = model.draws(); draws > 1)
    model.values["draws"] = static_cast<double>(std::max<uint64_t>(draws * each / old_each, 1));
  if (const Parameter* own = model.effect->instances_parameter())
    model.values[own->name] = static_cast<double>(instances);
  model.input_primitives = each * instances;
  return model;
}

Device::Device(const std::vector<std::string>& limit_words) : limits(lower_limits(query_limits(), limit_words)) {}

const MeshView* Device::already_made(const InputRecipe& recipe) const {
  return made && made->recipe == recipe ? &made->mesh : nullptr;
}

Model Device::model(const SharedEffect& effect, const Values& values, const Assets& assets) {
  auto primitives = static_cast<uint64_t>(values.at(effect->parameters[0].name));
  const auto with_data = [&](Model model) {
    model.data_bytes = data_bytes(model, assets, programs);
    return model;
  };
  if (effect->draw)
    return with_data(
        make_model(effect, values, effect->draw->shortened(primitives), effect->draw->vertices, limits, programs));
  const MeshView* mesh = already_made(recipe_for(*effect, values, primitives, assets));
  if (mesh != nullptr && effect->input != Topology::Triangles) {
    primitives = mesh->vertices.size() / vertices_in(effect->input);
  } else if (assets.mesh) {
    primitives = primitives_in(*assets.mesh, effect->input) * assets.repeats;
  }
  uint64_t vertices = assets.mesh ? assets.mesh->vertices.size() * assets.repeats
                                  : primitives / 2 + 3 * static_cast<uint64_t>(std::sqrt(primitives)) + 8;
  // Draws share no vertices, and which ones a cut repeats is not known before the input is made.
  if (effect->draws_for(values, primitives) > 1) vertices = primitives * effect->input_vertices();
  return with_data(make_model(effect, values, primitives * effect->instances_for(values), vertices, limits, programs));
}

std::shared_ptr<const Input> Device::input(const Model& model, const Assets& assets, bool is_port) {
  const Effect& effect = *model.effect;
  const uint64_t draws = model.draws();
  const Cut cut{limits.input_part_bytes(), draws, draws > 1 && (is_port || effect.original),
                static_cast<uint32_t>(model.instances())};
  const InputRecipe recipe = recipe_for(effect, model.values, model.primitives_each(), assets);
  std::string layout = effect.inputs.empty() && !effect.draw ? "" : fmt::format("{} {}", effect.hash, assets.seed);
  for (const Field& field : effect.attributes) layout += field.name;
  const auto found = std::ranges::find_if(
      inputs_, [&](const CachedInput& c) { return c.recipe == recipe && c.layout == layout && c.cut == cut; });
  if (found != inputs_.end()) return found->input;

  // What is kept for later must not take the memory that the budget gives to the workload.
  constexpr uint64_t kept_bytes = 64 * bounds::mebibyte;
  uint64_t bytes = 0;
  const auto too_old =
      std::ranges::find_if(inputs_, [&](const CachedInput& c) { return (bytes += c.bytes) > kept_bytes; });
  inputs_.erase(too_old, inputs_.end());
  const MeshView* ready = already_made(recipe);
  const Mesh fresh = ready != nullptr || effect.draw ? Mesh() : make_input(recipe);
  const MeshView mesh = ready != nullptr ? *ready : fresh;
  auto input =
      std::make_shared<const Input>(effect.draw ? upload_draw(effect, model.input_primitives, programs)
                                                : upload_input(mesh, effect, cut, assets.seed, recipe.repeats));
  CachedInput& kept =
      inputs_.emplace_front(CachedInput{recipe, layout, cut, input, effect.draw ? effect.draw->bytes() : 0});
  for (const InputPart& part : input->parts) kept.bytes += part.vertices.bytes() + part.indices.bytes();
  return input;
}

std::shared_ptr<const gl::Texture> Device::texture(const Effect& effect, const Assets& assets) {
  auto& texture = textures_[{assets.texture, effect.state.sprite && !assets.texture}];
  if (!texture) {
    const auto generate = effect.state.sprite ? sprite_texture : checker_texture;
    texture = std::make_shared<const gl::Texture>(upload_texture(assets.texture ? *assets.texture : generate()));
  }
  return texture;
}

}  // namespace gsb
