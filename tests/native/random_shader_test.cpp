// Every form of a random geometry shader emits what the driver makes of the shader itself, and draws its picture.
#include "tests/native/random_shader.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <deque>
#include <map>
#include <set>

#include "bench/measure/verify.hpp"
#include "impl/base/files.hpp"
#include "impl/base/text.hpp"
#include "impl/os/os.hpp"
#include "impl/techniques/capture.hpp"
#include "tests/native/support.hpp"

namespace gsb::test {
namespace {

using Recorded = std::vector<std::vector<float>>;  // for each primitive

Recorded recorded_primitives(const Effect& effect, const Technique& technique) {
  std::vector<float> floats;
  technique.observe(&floats);
  const size_t each = recorded_floats(effect);
  size_t at = 4;
  for (const Field& field : effect.varyings) {
    for (size_t i = at; field.components == 1 && i < floats.size(); i += each)
      floats[i] =
          field.routes() ? 0 : static_cast<float>(std::bit_cast<int32_t>(floats[i]));  // only pictures show layers
    at += field.components;
  }
  Recorded primitives;
  const auto size = static_cast<ptrdiff_t>(each * vertices_in(effect.output));
  for (auto first = floats.begin(); first != floats.end(); first += size) primitives.emplace_back(first, first + size);
  return primitives;
}

bool are_close(const std::vector<float>& a, const std::vector<float>& b) {
  return std::ranges::equal(a, b, [](float x, float y) { return std::abs(x - y) <= 2e-5F * (1 + std::abs(x)); });
}

bool are_the_same(const Recorded& expected, Recorded actual, bool in_any_order) {
  if (!in_any_order) return std::ranges::equal(expected, actual, are_close);
  for (const std::vector<float>& primitive : expected) {
    const auto found = std::ranges::find_if(actual, [&](const auto& each) { return are_close(primitive, each); });
    if (found == actual.end()) return false;
    actual.erase(found);
  }
  return actual.empty();
}

std::string kind_of(const Model& model) {
  const Effect& effect = *model.effect;
  if (effect.streams) return "general";
  if (effect.copies != Copies::No)
    return !model.pattern.culls() ? "copies" : effect.clipping_culls ? "clipped copies" : "culled copies";
  return effect.has_shape ? "shape"
                          : std::array{"fixed", "culled", "prefix"}.at(static_cast<size_t>(model.pattern.emits));
}

// Returns what the compiler took it for.
std::string check_random_program(uint64_t seed) {
  const std::map<std::string, std::string> files = random_program(seed);
  SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, files.at("a.geom")));
  const ScratchFolder folder;
  for (const auto& [name, text] : files) write_file(folder.path / name, text);
  Scene scene = make_scene(device(), to_text(folder.path), {}, {}, {128, 128});

  const std::vector<TechniqueInfo> techniques = usable_techniques();
  std::deque<CaseResult> results;
  std::vector<Case> cases;
  Recorded expected;
  for (const TechniqueInfo& info : techniques) {
    results.push_back({.technique = info.name});
    const Technique& technique = *cases.emplace_back(Case{&info, &results.back(), info.create(scene)}).technique;
    const Recorded actual = recorded_primitives(*scene.model.effect, technique);
    if (!technique.translated) expected = actual;
    EXPECT_TRUE(are_the_same(expected, actual, technique.reorders))
        << info.name << " (" << technique.form << ") emits " << actual.size() << " primitives, and gs "
        << expected.size();
  }
  verify_cases(scene, cases, {}, {});
  for (const CaseResult& result : results)
    EXPECT_NE(result.status, Status::Mismatch) << result.technique << ": " << result.reason;
  return kind_of(scene.model);
}

TEST(GlRandomShaders, AQuickSetWithEveryKind) {
  std::set<std::string> kinds;
  for (const uint64_t seed : {0U, 1U, 2U, 3U, 6U, 7U, 24U, 29U}) kinds.insert(check_random_program(seed));
  EXPECT_EQ(kinds, (std::set<std::string>{"clipped copies", "copies", "culled", "culled copies", "fixed", "general",
                                          "prefix", "shape"}));
}

// One of the long tests. GSBENCH_SEEDS=FIRST:END chooses others.
TEST(RandomShaders, DISABLED_Many) {
  const std::vector<std::string> seeds = split(os::environment("GSBENCH_SEEDS").value_or("100:220"), ':');
  for (uint64_t seed = std::stoul(seeds.at(0)); seed < std::stoul(seeds.at(1)); ++seed) {
    fmt::print("seed {}: {}\n", seed, check_random_program(seed));
    std::fflush(stdout);
  }
}

}  // namespace
}  // namespace gsb::test
