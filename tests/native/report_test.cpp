// From samples to conclusions, the summary, comparisons and the file. No OpenGL.
#include "bench/report/compare.hpp"
#include "bench/report/conclude.hpp"
#include "bench/report/summary.hpp"
#include "bench/report/table.hpp"
#include "impl/base/random.hpp"
#include "tests/native/support.hpp"

namespace gsb::test {
namespace {

using Times = std::vector<std::pair<std::string, double>>;

WorkloadResult measured(int count, const Times& times, double noise = 0.004) {
  WorkloadResult workload{.effect = "sparks", .label = fmt::format("count:{}", count), .size = {8, 8}};
  workload.params = {{"count", count}};
  workload.input = {{"name", "generated"}, {"primitives", count}};
  Random random(static_cast<uint64_t>(count));
  for (const auto& [technique, ms] : times) {
    CaseResult& result = workload.results.emplace_back();
    result.technique = technique;
    result.family = family_name(find_technique(technique).family);
    for (int i = 0; i < 20; ++i) result.samples_ms.push_back(rounded(ms * (1 + noise * random.unit())));
  }
  conclude(workload, 0.02);
  return workload;
}

Json compared(const WorkloadResult& before, const WorkloadResult& after, const CompareSettings& settings = {},
              const char* new_device = "a GPU") {
  const auto head = [](const char* device) {
    return Json{{"complete", true}, {"device", {{"renderer", device}}}, {"timer", {{"method", "wall"}}}};
  };
  return compare_reports({head("a GPU"), {before}}, {head(new_device), {after}}, settings);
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
  EXPECT_EQ(to_json(workload_from_json(to_json(workload)))["results"][2]["speedup"]["verdict"], "faster");
}

TEST(Conclusions, NoneComeFromAnUnreliableTimer) {
  WorkloadResult workload = measured(1, {{"gs", 1}, {"compute", 70}});
  workload.leaders.clear();
  workload.results[0].flags = {timer_unreliable_flag};
  conclude(workload, 0.02);
  EXPECT_EQ(to_json(workload)["results"][1]["speedup"]["verdict"], "unclear");
  EXPECT_TRUE(workload.leaders.empty());
}

TEST(Summary, PutsACrossoverBetweenTheClearVerdicts) {
  const Json summary =
      summarize({measured(1000, {{"gs", 1}, {"compute", 2}}), measured(10000, {{"gs", 4}, {"compute", 4}}, 0.5),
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
      summarize({measured(1, {{"gs", 1}, {"compute", 2}}), measured(2, {{"gs", 4.1}, {"compute", 4}}, 0.5)});
  EXPECT_TRUE(summary["effects"][0]["series"][0]["crossovers"].empty());
  EXPECT_TRUE(summary["effects"][0]["series"][0]["winner_changes"].empty());
}

TEST(Summary, GivesTheGeometricMeanAgainstEachFamilysBest) {
  const Json cost = summarize({measured(1, {{"gs", 8}, {"compute", 1}, {"pulling", 8}, {"instanced", 16}}),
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

TEST(Compare, DoesNotBlameATechniqueThatTheMachineSparedOrHitHarder) {
  const WorkloadResult calm = measured(1, {{"gs", 10}, {"compute", 20}, {"pulling", 30}, {"instanced", 40}});
  const WorkloadResult busy = measured(1, {{"gs", 20}, {"compute", 20}, {"pulling", 48}, {"instanced", 64}});
  EXPECT_EQ(compared(calm, busy)["regression"], false);
  EXPECT_EQ(compared(busy, calm)["regression"], false);
  EXPECT_EQ(outcomes(compared(busy, calm))[1], "unclear");
  EXPECT_EQ(outcomes(compared(busy, calm, {}, "another GPU"))[1], "regressed");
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
      writer.add(to_json(measured(i, {{"gs", 1}})));
      const Report report = read_report(path);
      ASSERT_EQ(std::ssize(report.workloads), i);
      ASSERT_EQ(report.json["complete"], false);
    }
    writer.finish({{"complete", true}});
    EXPECT_LT(writer.bytes_written(), 3 * fs::file_size(path));  // writing it whole each time would be 30 times
  }
  EXPECT_EQ(read_report(path).json["complete"], true);
  EXPECT_EQ(std::distance(fs::directory_iterator(scratch.path), {}), 1);
}

}  // namespace
}  // namespace gsb::test
