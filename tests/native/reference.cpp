#include "tests/native/reference.hpp"

#include <numbers>

#include "impl/techniques/capture.hpp"

namespace gsb::test {
namespace {

constexpr double geometry_tolerance = 3e-4;

Shapes emitted_shapes(Scene& scene, const std::string& technique) {
  const Geometry geometry = capture_geometry(scene, *find_technique(technique).create(scene));
  const size_t components = Layout{scene.model.effect->varyings}.components();
  Shapes shapes;
  for (size_t i = 0; i < geometry.positions.size(); ++i) {
    if (i % vertices_in(scene.model.effect->output) == 0) shapes.emplace_back();
    const float* varyings = geometry.varyings.data() + i * components;
    shapes.back().push_back({geometry.positions[i], {varyings, varyings + components}});
  }
  return shapes;
}

bool same_corner(const Corner& a, const Corner& b) {
  const auto close = [](double x, double y) { return std::abs(x - y) <= geometry_tolerance; };
  return glm::distance(a.position, b.position) <= geometry_tolerance &&
         std::ranges::equal(a.varyings, b.varyings, close);
}

// Starting at another corner keeps a triangle's winding.
bool same_shape(const Shape& a, Shape b) {
  for (size_t turn = 0; turn < b.size(); ++turn) {
    if (std::ranges::equal(a, b, same_corner)) return true;
    std::rotate(b.begin(), b.begin() + 1, b.end());
  }
  return false;
}

// Along a slant, so that symmetric shapes spread out.
double sort_key(const Shape& shape) {
  double key = 0;
  for (const Corner& corner : shape)
    key += 0.21 * corner.position.x + 0.13 * corner.position.y + 0.08 * corner.position.z;
  return key;
}

}  // namespace

uint32_t HashSequence::next_bits() {
  const uint32_t advanced = state * 747796405U + 2891336453U;
  const uint32_t word = ((advanced >> ((advanced >> 28) + 4)) ^ advanced) * 277803737U;
  return state = (word >> 22) ^ word;
}

Vec3 HashSequence::direction() {
  const double polar = std::acos(2 * next() - 1);
  const double azimuth = 2 * std::numbers::pi * next();
  return {std::sin(polar) * std::cos(azimuth), std::sin(polar) * std::sin(azimuth), std::cos(polar)};
}

void add_triangle_strip(Shapes& shapes, const std::vector<Corner>& strip) {
  for (size_t i = 0; i + 2 < strip.size(); ++i)
    shapes.push_back({strip[i + i % 2], strip[i + 1 - i % 2], strip[i + 2]});
}

testing::AssertionResult emits_reference(Scene& scene, const Assets& assets, const std::string& technique) {
  const Effect& effect = *scene.model.effect;
  const Mesh input = make_input(recipe_for(effect, scene.model.values, scene.model.input_primitives, assets));
  const Shapes expected =
      effect.input == Topology::Triangles ? mesh_effect_reference(scene, input) : shape_effect_reference(scene, input);
  const Shapes actual = emitted_shapes(scene, technique);
  const auto failure = [&] { return testing::AssertionFailure() << effect.name << "/" << technique << ": "; };
  if (actual.size() != expected.size() || scene.expected_primitives != expected.size()) {
    return failure() << actual.size() << " primitives and a census of " << scene.expected_primitives << ", not "
                     << expected.size();
  }
  std::multimap<double, size_t> unmatched;
  for (size_t i = 0; i < actual.size(); ++i) unmatched.emplace(sort_key(actual[i]), i);
  for (size_t i = 0; i < expected.size(); ++i) {
    const double key = sort_key(expected[i]);
    const auto end = unmatched.upper_bound(key + geometry_tolerance);
    const auto match = std::find_if(unmatched.lower_bound(key - geometry_tolerance), end, [&](const auto& entry) {
      return (!effect.order_matters() || entry.second == i) && same_shape(expected[i], actual[entry.second]);
    });
    if (match == end) return failure() << "primitive " << i << " of the reference is missing or out of order";
    unmatched.erase(match);
  }
  return testing::AssertionSuccess();
}

}  // namespace gsb::test
