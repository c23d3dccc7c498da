#include "impl/scene/recipe.hpp"

namespace gsb {

InputRecipe recipe_for(const Effect& effect, const Values& values, uint64_t primitives, const Assets& assets) {
  InputRecipe recipe{effect.input};
  if (assets.mesh) {
    recipe.mesh = assets.mesh;
    recipe.repeats = assets.repeats;
    return recipe;
  }
  recipe.primitives = primitives;
  recipe.seed = assets.seed;
  recipe.polylines = effect.input == Topology::Lines && effect.adjacency;
  for (const Parameter& parameter : effect.parameters) {
    if (parameter.role == ParameterRole::InputOrder && values.at(parameter.name) != 0) recipe.order = IndexOrder::Poor;
  }
  return recipe;
}

Mesh make_input(const InputRecipe& recipe) {
  const bool lines = recipe.topology == Topology::Lines;
  if (recipe.mesh) {
    if (recipe.topology == Topology::Triangles) return repeat_mesh(*recipe.mesh, recipe.repeats);
    return repeat_mesh(lines ? segments_of(*recipe.mesh) : places_of(*recipe.mesh), recipe.repeats);
  }
  if (recipe.topology == Topology::Triangles) return generate_mesh(recipe.primitives, recipe.order);
  if (recipe.polylines) return generate_polylines(recipe.primitives, recipe.seed);
  Mesh places = generate_places(recipe.primitives, recipe.seed);
  return lines ? segments_through(places, recipe.seed) : std::move(places);
}

uint64_t primitives_in(const Mesh& mesh, Topology input) {
  if (input == Topology::Triangles) return mesh.triangles();
  return input == Topology::Lines ? segments_of(mesh).vertices.size() / 2 : places_of(mesh).vertices.size();
}

}  // namespace gsb
