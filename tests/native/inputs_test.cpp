// Generated and repeated inputs, and their way from one process to another.
#include <glm/geometric.hpp>

#include "bench/run/shared_inputs.hpp"
#include "tests/native/support.hpp"

namespace gsb::test {
namespace {

using IndexTriple = std::array<uint32_t, 3>;

std::vector<IndexTriple> sorted_triangles(const Mesh& mesh) {
  std::vector<IndexTriple> triangles(mesh.triangles());
  for (size_t i = 0; i < mesh.indices.size(); ++i) triangles[i / 3][i % 3] = mesh.indices[i];
  std::ranges::sort(triangles);
  return triangles;
}

TEST(Inputs, TheGeneratedMeshIsAsIfWeldedAndSmoothed) {
  for (const uint64_t triangles : {1U, 7U, 1000U, 12345U}) {
    const Mesh mesh = generate_mesh(triangles);
    Mesh expected = mesh;
    for (MeshVertex& vertex : expected.vertices) vertex.normal = glm::vec3(0);
    weld(expected);
    fill_missing_normals(expected);
    ASSERT_EQ(mesh.indices, expected.indices);
    ASSERT_EQ(mesh.vertices.size(), expected.vertices.size());
    for (size_t i = 0; i < mesh.vertices.size(); ++i)
      ASSERT_LT(glm::distance(mesh.vertices[i].normal, expected.vertices[i].normal), 1e-4F);
  }
}

TEST(Inputs, APoorOrderHasTheSameTrianglesAndLessReuse) {
  const Mesh optimised = generate_mesh(64001);
  const Mesh poor = generate_mesh(64001, IndexOrder::Poor);
  EXPECT_EQ(sorted_triangles(poor), sorted_triangles(optimised));
  EXPECT_NEAR(vertices_per_triangle(optimised.indices, optimised.vertices.size()), 0.6, 0.05);
  EXPECT_NEAR(vertices_per_triangle(poor.indices, poor.vertices.size()), 2.0, 0.1);
}

TEST(Inputs, EachRepeatHasVerticesOfItsOwn) {
  const auto mesh = std::make_shared<const Mesh>(generate_mesh(50));
  const Mesh thrice = make_input({Topology::Triangles, mesh, 3});
  EXPECT_EQ(thrice.triangles(), 150U);
  EXPECT_EQ(thrice.indices[300], mesh->indices[0] + 2 * mesh->vertices.size());
  for (const Topology topology : {Topology::Points, Topology::Lines})
    EXPECT_EQ(make_input({topology, mesh, 3}).vertices.size(),
              3 * primitives_in(*mesh, topology) * vertices_in(topology));
}

TEST(Inputs, ALargeOneIsMadeOnceAndSharedWhole) {
  constexpr uint64_t budget = uint64_t{1} << 30;
  const InputRecipe recipe{.primitives = 100'000};
  SharedInputs inputs;
  const SharedInput shared = inputs.share(recipe, recipe.primitives, budget);
  EXPECT_NE(inputs.share({.primitives = 100'000, .order = IndexOrder::Poor}, 100'000, budget).name, shared.name);
  EXPECT_EQ(inputs.share(recipe, recipe.primitives, budget).name, shared.name);
  const MadeInput opened = open_shared_input(shared, recipe).value_or(MadeInput());
  EXPECT_EQ(serialize_mesh(repeat_mesh(opened.mesh, 1)), serialize_mesh(make_input(recipe)));
  EXPECT_EQ(inputs.share({.primitives = 100'000'000}, 100'000'000, budget).name, "");
}

TEST(GlInputs, PrebuiltTakesAnEarlierWeld) {
  for (const char* name : {"passthrough", "billboard"}) {
    const SharedEffect effect = load_effect(name);
    Model model = device().model(effect, effect->defaults(), {});
    const auto build = [&](std::span<const uint32_t> known) {
      model.welds = std::make_shared<Welds>(Welds{known, {}});
      const Scene scene(device(), model, {}, {64, 64});
      const std::unique_ptr<Technique> prebuilt = find_technique("prebuilt").create(scene);
      scene.clear();
      prebuilt->frame();
      return std::pair(scene.target().read(), prebuilt->buffer_bytes);
    };
    const auto first = build({});
    const std::vector<uint32_t> found = model.welds->found;
    EXPECT_EQ(found.size(), effect->copies == Copies::No ? 1U : 3001U);
    EXPECT_TRUE(build(found) == first);
    EXPECT_TRUE(model.welds->found.empty());
  }
}

}  // namespace
}  // namespace gsb::test
