// From an effect's workloads to its decision. No OpenGL.
#include "bench/report/conclude/summary.hpp"
#include "bench/report/words/ending.hpp"
#include "impl/base/text.hpp"
#include "tests/native/measured.hpp"

namespace gsb::test {
namespace {

Json decision_of(const std::vector<WorkloadResult>& workloads, const RunFacts& run = {}) {
  return summarize(workloads, run)["decisions"][0];
}

TEST(Decisions, ReplaceQuotesTheHeaviestWorkload) {
  WorkloadResult large = measured(9000, {{"gs", 12}, {"compute", 4}, {"pulling", 6}});
  large.results[1].buffer_bytes = 3 << 20;
  const Json decision = decision_of({large, measured(1000, {{"gs", 2}, {"compute", 1}, {"pulling", 1.5}})});
  EXPECT_EQ(decision["decision"], "replace");
  EXPECT_EQ(decision["technique"], "compute");
  EXPECT_NEAR(decision["gain"]["ratio"].get<double>(), 3, 0.02);
  EXPECT_NEAR(decision["gain"]["ms_per_frame"].get<double>(), 8, 0.1);
  EXPECT_EQ(decision["gain"]["extra_bytes"], 3 << 20);
  EXPECT_EQ(decision["code"], "gsbench shaders --effect sparks --technique compute --set count=9000 -o sparks-compute");
}

TEST(Decisions, KeepWeighsTheBestGeometryShaderAndNeverTheReference) {
  const Json decision = decision_of({measured(1, {{"gs", 5}, {"gs-invocations", 2}, {"pulling", 4}, {"prebuilt", 1}})});
  EXPECT_EQ(decision["decision"], "keep");
  EXPECT_EQ(decision["technique"], "gs-invocations");
  EXPECT_NEAR(decision["gain"]["ratio"].get<double>(), 2, 0.02);
}

TEST(Decisions, DependsSaysWhereItTurns) {
  const Json decision =
      decision_of({measured(100, {{"gs", 1}, {"compute", 2}}), measured(1000, {{"gs", 3}, {"compute", 3}}),
                   measured(10000, {{"gs", 30}, {"compute", 10}})});
  EXPECT_EQ(decision["decision"], "depends");
  EXPECT_EQ(decision["depends_on"], "count");
  EXPECT_EQ(decision["turns_between"], Json::array({100, 10000}));
  EXPECT_EQ(decision["headline"], "compute if count >= 10k");
  EXPECT_EQ(decision_of(
                {measured(100, {{"gs", 2}, {"compute", 1}}), measured(1000, {{"gs", 3}, {"compute", 6}})})["headline"],
            "compute if count <= 100");
}

TEST(Decisions, ATieIsNoDifferenceButNoiseIsUndecided) {
  EXPECT_EQ(decision_of({measured(1, {{"gs", 1}, {"compute", 1}})})["decision"], "same");
  const RunFacts run{.arguments = {"run", "--effect", "sparks", "--rounds", "8", "-o", "r.json"}, .software = true};
  const Json open = decision_of({measured(1, {{"gs", 1}, {"compute", 1}}, 2, 8)}, run);
  EXPECT_EQ(open["decision"], "undecided");
  EXPECT_FALSE(open.contains("gain"));
  EXPECT_EQ(open["settle"], "gsbench run --effect sparks --max-time 20");
  EXPECT_TRUE(contains(open["text"], "says nothing about a GPU"));
}

TEST(Decisions, NoneRestsOnAnUnsoundCase) {
  WorkloadResult workload = measured(1, {{"gs", 1}, {"compute", 9}});
  workload.gs_cost.clear();
  workload.results[1].flags = {submit_bound_flag};
  conclude(workload, 0.02);
  const Json decision = decision_of({workload});
  EXPECT_EQ(decision["decision"], "undecided");
  EXPECT_TRUE(contains(decision["settle"], "--fit-ms"));
}

TEST(Decisions, TheTableFitsAnyTerminal) {
  const Json decisions = Json::array({decision_of({measured(9000, {{"gs", 12}, {"instanced-batched", 4}})}),
                                      decision_of({measured(1, {{"gs", 1}, {"compute", 1}}, 2, 8)})});
  for (const size_t columns : {20U, 45U, 80U}) {
    const std::string table = decision_table(decisions, {}, columns);
    for (const std::string& line : split(table, '\n')) EXPECT_LE(line.size(), columns);
    EXPECT_EQ(split(table, '\n').at(1).ends_with("clear"), table.find("\"clear\"") != std::string::npos) << table;
  }
}

}  // namespace
}  // namespace gsb::test
