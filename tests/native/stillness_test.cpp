// The claim that geometry could be built once, held to what the driver emits.
#include "impl/scene/stillness.hpp"

#include <set>

#include "impl/techniques/capture.hpp"
#include "tests/native/support.hpp"

namespace gsb::test {
namespace {

TEST(GlStillness, IsClaimedOnlyWhereAnotherCameraAndTimeEmitTheSame) {
  std::set<std::string> still;
  for (const std::string& name : builtin_effect_names()) {
    const SharedEffect effect = load_effect(name);
    Values values = effect->defaults();
    values[effect->parameters[0].name] = 20;
    if (!is_still(device().model(effect, values, {}))) continue;
    still.insert(name);
    const auto emitted = [&](Size size) {
      const Scene scene = make_scene(device(), name, values, {}, size);
      return capture_geometry(scene, *find_technique("gs").create(scene));
    };
    const Geometry first = emitted({64, 64});
    for (const char* moved : {"time", "camera_yaw", "camera_pitch", "camera_zoom"}) values[moved] += 0.7;
    const Geometry second = emitted({48, 20});
    EXPECT_FALSE(first.positions.empty());
    EXPECT_TRUE(first.positions == second.positions && first.varyings == second.varyings) << name;
  }
  for (const char* name : {"pyramid", "prism", "shells", "triangle-quad"}) EXPECT_TRUE(still.contains(name)) << name;
  for (const char* name : {"billboard", "thick-line", "grass", "dissolve", "cubemap", "cascades", "wave-line"})
    EXPECT_FALSE(still.contains(name)) << name;
}

}  // namespace
}  // namespace gsb::test
