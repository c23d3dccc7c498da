// From samples to conclusions, the summary, comparisons and the file. No OpenGL.
#include "bench/report/compare/compare.hpp"
#include "bench/report/conclude/summary.hpp"
#include "bench/report/conclude/workload.hpp"
#include "bench/report/words/table.hpp"
#include "impl/os/os.hpp"
#include "tests/native/measured.hpp"

namespace gsb::test {
namespace {

Json compared(const WorkloadResult& before, const WorkloadResult& after, const CompareSettings& settings = {}) {
  const auto head = [](const char* device) {
    return Json{{"complete", true}, {"device", {{"renderer", device}}}, {"timer", {{"method", "wall"}}}};
  };
  return compare_reports({head("a GPU"), {before}}, {head("a GPU"), {after}}, settings);
}

std::vector<std::string> outcomes(const Json& comparison) {
  std::vector<std::string> all;
  for (const Json& entry : comparison["cases"]) all.push_back(entry["outcome"]);
  return all;
}

TEST(Conclusions, NameTheFamiliesBestAndNeverTheReference) {
  const WorkloadResult workload =
      measured(1, {{"gs", 8}, {"gs-invocations", 6}, {"pulling", 4}, {"instanced", 5}, {"prebuilt", 2}});
  EXPECT_EQ(workload.leaders, std::vector<std::string>{"pulling"});
  EXPECT_EQ(workload.family_leaders.at("geometry shader"), std::vector<std::string>{"gs-invocations"});
  EXPECT_NEAR(workload.find("gs")->over_prebuilt.value_or(0), 4, 0.02);
  EXPECT_FALSE(workload.find("gs")->speedup);
  EXPECT_TRUE(contains(workload_table(workload, true), "winner: pulling, 1.25x"));
  EXPECT_EQ(workload_to_json(workload_from_json(workload_to_json(workload)))["results"][2]["speedup"]["verdict"],
            "faster");
}

TEST(Conclusions, NoneComeFromAnUnreliableTimer) {
  WorkloadResult workload = measured(1, {{"gs", 1}, {"compute", 70}});
  workload.leaders.clear();
  workload.results[0].flags = {timer_unreliable_flag};
  conclude(workload, 0.02);
  EXPECT_EQ(workload_to_json(workload)["results"][1]["speedup"]["verdict"], "unclear");
  EXPECT_TRUE(workload.leaders.empty());
}

TEST(Conclusions, ASubmitBoundCaseLeavesItsWorkloadOutAndSaysSo) {
  WorkloadResult small = measured(1000, {{"gs", 1}, {"compute", 2}});
  small = {.effect = small.effect,
           .params = small.params,
           .input = small.input,
           .design = small.design,
           .results = small.results};
  small.results[1].flags = {submit_bound_flag};
  conclude(small, 0.02);
  const Json summary = summary_of({small, measured(100000, {{"gs", 32}, {"compute", 8}})});
  EXPECT_TRUE(summary["effects"][0]["series"][0]["crossovers"].empty());
  EXPECT_EQ(summary["effects"][0]["speedups"]["compute"]["verdict"], "faster");
  EXPECT_EQ(summary["gs_cost"]["compute"]["workloads"], 1);
  EXPECT_TRUE(contains(summary["overall"].back(), "1 workload with a submit-bound case"));
  EXPECT_TRUE(contains(workload_table(small, false), "no winner: a case is submit-bound"));
}

// The figures of a GPU with frames of microseconds, whose driver records commands on a thread of its own.
TEST(Conclusions, BlameRecordingAndNotTheTimer) {
  const auto flags = [](double ms, double wall_ms, bool trusted = true) {
    CaseResult result{.frames_per_sample = 1000, .samples_ms = Samples(8, ms)};
    result.side = {Samples(8, wall_ms), Samples(8, 0.0005), {}, {}};
    conclude_timing(result,
                    {.method = TimerMethod::Elapsed, .latency_ms = 0.05, .least_draw_ms = 0.004, .trusted = trusted},
                    false);
    return result.flags;
  };
  using Flags = std::vector<std::string>;
  EXPECT_EQ(flags(0.020, 0.024), Flags{});
  EXPECT_EQ(flags(0.004, 0.008), Flags{submit_bound_flag});
  EXPECT_EQ(flags(0.020, 0.024, false), Flags{"timer-disagrees"});
  EXPECT_EQ(flags(0.020, 0.2), (Flags{"timer-disagrees", timer_unreliable_flag}));
}

TEST(Summary, ClaimsNothingWithoutAVerdict) {
  for (const WorkloadResult& workload :
       {measured(1, {{"gs", 1}, {"compute", 2}}, 0.004, 1), measured(1, {{"gs", 4.1}, {"compute", 4}}, 0.5)}) {
    const Json summary = summary_of({workload});
    EXPECT_FALSE(contains(dump_json(summary["overall"]) + dump_json(summary["lines"]), "x "));
    EXPECT_TRUE(summary["gs_cost"]["compute"].is_null());
    EXPECT_EQ(summary["lines"].empty(), workload.rounds() == 1);
  }
}

TEST(Summary, PutsACrossoverBetweenTheClearVerdicts) {
  const Json summary =
      summary_of({measured(1000, {{"gs", 1}, {"compute", 2}}), measured(10000, {{"gs", 4}, {"compute", 4}}, 0.5),
                  measured(100000, {{"gs", 32}, {"compute", 8}})});
  const Json& series = summary["effects"][0]["series"][0];
  ASSERT_EQ(series["crossovers"].size(), 1U);
  EXPECT_EQ(series["crossovers"][0]["between"], Json::array({1000, 100000}));
  EXPECT_TRUE(contains(summary["lines"][0], "gs wins at 1k (2.00x as fast as the runner-up)"));
  EXPECT_TRUE(contains(summary["lines"][0],
                       "compute wins at 100k (4.00x as fast as gs); the winner changes between 1k and 100k"));
  EXPECT_EQ(summary["effects"][0]["speedups"]["compute"]["verdict"], "mixed");
}

TEST(Summary, ClaimsNoCrossoverFromAnUnclearVerdict) {
  const Json summary =
      summary_of({measured(1, {{"gs", 1}, {"compute", 2}}), measured(2, {{"gs", 4.1}, {"compute", 4}}, 0.5)});
  EXPECT_TRUE(summary["effects"][0]["series"][0]["crossovers"].empty());
  EXPECT_TRUE(summary["effects"][0]["series"][0]["winner_changes"].empty());
}

TEST(Summary, GivesTheGeometricMeanAgainstEachFamilysBest) {
  const Json cost =
      summary_of({measured(1, {{"gs", 8}, {"compute", 1}, {"pulling", 8}, {"instanced", 16}}),
                  measured(2, {{"gs", 2}, {"compute", 1}, {"pulling", 32}, {"instanced", 8}})})["gs_cost"];
  EXPECT_NEAR(cost["compute"]["value"].get<double>(), 4, 0.02);
  EXPECT_NEAR(cost["vertex shader"]["value"].get<double>(), 0.5, 0.01);
}

TEST(Compare, ACommonShiftIsARegressionOnlyInAbsoluteTerms) {
  const WorkloadResult before = measured(1, {{"gs", 10}, {"compute", 20}, {"pulling", 30}});
  const WorkloadResult after = measured(1, {{"gs", 13}, {"compute", 26}, {"pulling", 39}});
  EXPECT_EQ(compared(before, after)["regression"], false);
  EXPECT_NEAR(compared(before, after)["common_shift"].get<double>(), 1.3, 0.001);
  EXPECT_EQ(compared(before, after, {.absolute = true})["counts"]["regressed"], 3);
}

TEST(Compare, BlamesOnlyTheTechniqueThatChanged) {
  const WorkloadResult before = measured(1, {{"gs", 10}, {"compute", 20}, {"pulling", 30}});
  const WorkloadResult after = measured(1, {{"gs", 20}, {"compute", 20}, {"pulling", 30}});
  EXPECT_EQ(outcomes(compared(before, after)), (std::vector<std::string>{"regressed", "unchanged", "unchanged"}));
  EXPECT_EQ(outcomes(compared(after, before)), (std::vector<std::string>{"improved", "unchanged", "unchanged"}));
  EXPECT_EQ(compared(before, after, {.threshold = 1.5})["regression"], false);
}

TEST(Compare, AllowsMoreForARunInOneProcess) {
  const WorkloadResult before = measured(1, {{"gs", 10}, {"compute", 20}, {"pulling", 30}});
  WorkloadResult after = measured(1, {{"gs", 11.5}, {"compute", 20}, {"pulling", 30}});
  EXPECT_EQ(outcomes(compared(before, after))[0], "regressed");
  after.design = {};
  EXPECT_EQ(outcomes(compared(before, after))[0], "unclear");
}

TEST(Compare, FindsADoubledTimeUnderACommonShift) {
  const WorkloadResult before = measured(1, {{"gs", 10}, {"compute", 20}, {"pulling", 30}});
  for (const double shift : {0.7, 1.3}) {
    const WorkloadResult after = measured(1, {{"gs", 20 * shift}, {"compute", 20 * shift}, {"pulling", 30 * shift}});
    EXPECT_EQ(outcomes(compared(before, after)), (std::vector<std::string>{"regressed", "unchanged", "unchanged"}));
  }
}

TEST(Compare, ListsWhatAppearedVanishedOrBeganToFail) {
  WorkloadResult after = measured(1, {{"gs", 1}, {"instanced", 1}});
  after.results[0].reject(Status::Failed, "crashed");
  const Json comparison = compared(measured(1, {{"gs", 1}, {"compute", 1}}), after);
  EXPECT_EQ(outcomes(comparison), (std::vector<std::string>{"began to fail", "appeared", "vanished"}));
  EXPECT_EQ(comparison["regression"], true);
}

TEST(Compare, RefusesAnotherInput) {
  const WorkloadResult before = measured(1, {{"gs", 1}});
  WorkloadResult after = before;
  after.input["geometry_hash"] = "other";
  EXPECT_TRUE(contains(error_of([&] { compared(before, after); }), "the inputs differ in geometry_hash"));
}

TEST(ReportFile, IsValidAfterEveryWorkloadAtALinearCost) {
  const ScratchFolder scratch;
  const fs::path path = scratch.path / "report.json";
  const Json head{
      {"gsbench_format", 1}, {"device", {{"renderer", "r"}, {"version", "v"}}}, {"timer", {{"method", "wall"}}}};
  {
    ReportWriter writer(path, head, Json::array());
    for (int i = 1; i <= 60; ++i) {
      writer.append(workload_to_json(measured(i, {{"gs", 1}})));
      writer.publish({{"complete", false}});
      const Report report = read_report(path);
      ASSERT_EQ(std::ssize(report.workloads), i);
      ASSERT_EQ(report.json["complete"], false);
    }
    writer.finish({{"complete", true}});
    // Writing it whole each time is 30 times its size.
    EXPECT_EQ(writer.bytes_written() < 3 * fs::file_size(path), !os::is_windows());
  }
  EXPECT_EQ(read_report(path).json["complete"], true);
  EXPECT_EQ(std::distance(fs::directory_iterator(scratch.path), {}), 1);
}

}  // namespace
}  // namespace gsb::test
