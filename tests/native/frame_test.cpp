// What is concluded of draws that an application gave, alone and as a frame. No OpenGL.
#include "tests/native/measured.hpp"

namespace gsb::test {
namespace {

WorkloadResult captured(const std::string& name, const Times& times, const std::string& id = "a",
                        double noise = 0.004) {
  WorkloadResult workload = measured(100, times, noise);
  workload.effect = name;
  workload.input["draw"] = true;
  workload.input["capture"] = {{"id", id}, {"file", "frame.rdc"}};
  return workload;
}

TEST(Frames, SaveWhatTheDrawsThatAreWorthPortingSave) {
  const Json frames =
      summary_of({captured("hair", {{"gs", 2}, {"pulling", 0.5}}), captured("grass", {{"gs", 10}, {"pulling", 5}}),
                  captured("sparks", {{"gs", 3}, {"pulling", 6}}),
                  captured("outline", {{"gs", 5}, {"pulling", 4.9}}, "a", 3)})["frames"];
  ASSERT_EQ(frames.size(), 1U);
  const Json& frame = frames[0];
  EXPECT_NEAR(frame["saved_ms"].get<double>(), 6.5, 0.05);
  EXPECT_LT(frame["ci95_ms"][0].get<double>(), 6.45);
  EXPECT_GT(frame["ci95_ms"][1].get<double>(), 6.55);
  EXPECT_GT(frame["gs_ms"].get<double>(), 20);
  ASSERT_EQ(frame["port"].size(), 2U);
  EXPECT_EQ(frame["port"][0]["effect"], "grass");  // it saves more, though it gains less
  EXPECT_EQ(frame["stay"], Json::array({"sparks"}));
  EXPECT_EQ(frame["open"], Json::array({"outline"}));
  EXPECT_TRUE(contains(frame["text"], "Worth porting: grass (to pulling, which saves 5.0 ms) and hair"));
}

TEST(Frames, LeaveOpenADrawThatOnlyAGeneralFormLostTo) {
  std::vector draws{captured("hair", {{"gs", 2}, {"pulling", 4}}), captured("fur", {{"gs", 2}, {"pulling", 4}})};
  draws[0].results[1].translated = draws[0].results[1].general = true;
  draws[0].geometry_only = draws[1].geometry_only = true;
  const Json frame = summary_of(draws)["frames"][0];
  EXPECT_EQ(frame["open"], Json::array({"hair"}));
  EXPECT_TRUE(contains(frame["text"], "fill left out. None is known to be worth porting."));
}

TEST(Frames, AreNeverAddedUpAcrossCaptures) {
  const Times times{{"gs", 2}, {"pulling", 1}};
  const Json summary =
      summary_of({captured("hair", times), captured("grass", times, "b"), captured("fur", times, "b")});
  ASSERT_EQ(summary["frames"].size(), 1U);
  EXPECT_NEAR(summary["frames"][0]["saved_ms"].get<double>(), 2, 0.02);
}

TEST(GivenDraws, AreTooSmallToMatterOnlyIfTheGeometryShaderIsSubmitBound) {
  const auto flags_of = [](const char* technique) {
    CaseResult result{.technique = technique, .frames_per_sample = 100, .samples_ms = Samples(8, 0.005)};
    result.side = {Samples(8, 0.005), Samples(8, 0.005), {}, {}};
    conclude_timing(result, {.method = TimerMethod::Elapsed, .latency_ms = 0.05, .least_draw_ms = 0.004}, false, 1,
                    true);
    return result.flags;
  };
  EXPECT_TRUE(flags_of("compute").empty());
  WorkloadResult tiny = captured("gizmo", {{"gs", 0.005}, {"pulling", 0.003}});
  tiny.results[0].flags = flags_of("gs");
  conclude(tiny, 0.02);
  const Json summary = summary_of({tiny, captured("grass", {{"gs", 10}, {"pulling", 5}})});
  EXPECT_EQ(summary["decisions"][0]["headline"], "too small to matter");
  EXPECT_FALSE(summary["decisions"][0].contains("settle"));
  EXPECT_EQ(summary["frames"][0]["too_small"], Json::array({"gizmo"}));
  EXPECT_NEAR(summary["frames"][0]["saved_ms"].get<double>(), 5, 0.05);
}

}  // namespace
}  // namespace gsb::test
