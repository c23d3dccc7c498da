// From an effect's workloads to its decision. No OpenGL.
#include "bench/report/words/commands.hpp"
#include "bench/report/words/ending.hpp"
#include "bench/report/words/shell.hpp"
#include "impl/base/text.hpp"
#include "tests/native/measured.hpp"

namespace gsb::test {
namespace {

Json decision_of(const std::vector<WorkloadResult>& workloads, const RunFacts& facts = {}, const Invocation& run = {}) {
  return summary_of(workloads, facts, run)["decisions"][0];
}

WorkloadResult without_fill(WorkloadResult workload) {
  workload.geometry_only = true;
  workload.label += "/fill:off";
  return workload;
}

WorkloadResult with_setting(WorkloadResult workload, const std::string& name, const Json& value) {
  workload.params[name] = value;
  return workload;
}

WorkloadResult without_case(WorkloadResult workload, size_t position, Status status, bool over_budget = false) {
  workload.results[position].reject(status, "its own reason");
  workload.results[position].over_budget = over_budget;
  workload.needed_bytes = over_budget ? 5 << 20 : 0;
  return workload;
}

WorkloadResult with_rivals(WorkloadResult workload, bool CaseResult::*kind) {
  for (CaseResult& result : workload.results) result.*kind = is_rival(result);
  return workload;
}

TEST(Decisions, AGeneralFormThatLosesDoesNotShowThatAPortWould) {
  for (const double rival_ms : {9.0, 3.0}) {
    const Json decision = decision_of(
        {with_rivals(measured(100, {{"gs", 3}, {"compute", rival_ms}, {"prebuilt", 2}}), &CaseResult::general)});
    EXPECT_EQ(decision["decision"], "unbeaten");
    EXPECT_TRUE(contains(decision["headline"], "no translation beat it: a port gains at most 1.5"));
    EXPECT_NEAR(decision["floor"]["ratio"].get<double>(), 1.5, 0.02);
  }
  EXPECT_TRUE(
      contains(decision_of({with_rivals(measured(100, {{"gs", 3}, {"compute", 9}}), &CaseResult::general)})["text"],
               "add prebuilt"));
  EXPECT_EQ(decision_of({with_rivals(measured(100, {{"gs", 3}, {"compute", 1}}), &CaseResult::general)})["decision"],
            "replace");
  WorkloadResult with_port =
      with_rivals(measured(100, {{"gs", 3}, {"compute", 9}, {"port-compute", 5}}), &CaseResult::general);
  with_port.results[2].general = false;
  EXPECT_EQ(decision_of({with_port})["decision"], "keep");
}

TEST(Decisions, AnIdleShaderIsDeletedUnlessThatIsClearlySlower) {
  const auto headline = [](double ms) {
    return decision_of({with_rivals(measured(100, {{"gs", 3}, {"pulling", ms}}), &CaseResult::plain_draw)})["headline"];
  };
  EXPECT_TRUE(contains(headline(2), "delete the GS: 1.4"));
  EXPECT_TRUE(contains(headline(3), "delete the GS: 0.9"));
  EXPECT_EQ(headline(4), "keep the GS");
}

TEST(Decisions, ReplaceQuotesTheHeaviestWorkload) {
  WorkloadResult large = measured(9000, {{"gs", 12}, {"compute", 4}, {"pulling", 6}});
  large.results[1].buffer_bytes = 3 << 20;
  const Json decision = decision_of({large, measured(1000, {{"gs", 2}, {"compute", 1}, {"pulling", 1.5}})});
  EXPECT_EQ(decision["decision"], "replace");
  EXPECT_EQ(decision["headline"], "replace with compute: 2.9-3.1x");
  EXPECT_TRUE(contains(decision["text"], "with compute, to gain 2.9x to 3.1x"));
  EXPECT_NEAR(decision["gain"]["ratio"].get<double>(), 3, 0.02);
  EXPECT_NEAR(decision["gain"]["ms_per_frame"].get<double>(), 8, 0.1);
  EXPECT_EQ(decision["gain"]["extra_bytes"], 3 << 20);
  EXPECT_NEAR(decision["basis"]["rivals"]["pulling"]["ratio"].get<double>(), 2, 0.02);
  EXPECT_EQ(decision["code"], "gsbench shaders --effect sparks --technique compute --set count=9000 -o sparks-compute");
}

TEST(Decisions, RestOnGeometryAloneAndThenTellOfFill) {
  const Json decision = decision_of(
      {measured(64, {{"gs", 52}, {"pulling", 50}}), without_fill(measured(64000, {{"gs", 33}, {"pulling", 10}}))});
  EXPECT_EQ(decision["gain"]["workload"], 1);
  EXPECT_NEAR(decision["gain"]["ratio"].get<double>(), 3.3, 0.02);
  EXPECT_NEAR(decision["with_fill"]["rivals"]["pulling"]["ratio"].get<double>(), 1.04, 0.01);
  EXPECT_TRUE(contains(decision["text"], "With fill, at count:64, pulling is 1.0"));
}

TEST(Decisions, RestOnTheUsersOwnInputBeforeAnyOther) {
  WorkloadResult own = measured(500, {{"gs", 1}, {"pulling", 2}});
  own.input.update({{"name", "hero.obj"}, {"hash", "x"}});
  const Json decision = decision_of({without_fill(measured(64000, {{"gs", 33}, {"pulling", 10}})), own});
  EXPECT_EQ(decision["decision"], "keep");
  EXPECT_EQ(decision["basis"]["workload"], 1);
}

TEST(Decisions, KeepWeighsTheBestGeometryShaderAndNeverTheReference) {
  const Json decision = decision_of({measured(1, {{"gs", 5}, {"gs-invocations", 2}, {"pulling", 4}, {"prebuilt", 1}})});
  EXPECT_EQ(decision["decision"], "keep");
  EXPECT_EQ(decision["technique"], "gs-invocations");
  EXPECT_NEAR(decision["gain"]["ratio"].get<double>(), 2, 0.02);
}

TEST(Decisions, KeepSaysWhenTheLeadIsOnlyLikely) {
  WorkloadResult workload = measured(1, {{"gs", 0.95}, {"compute", 1}});
  EXPECT_TRUE(contains(decision_of({workload})["text"], "it is faster than compute"));
  workload.design.allowance = 0.08;
  EXPECT_TRUE(contains(decision_of({workload})["text"], "likely faster than compute, and a port gains at most 3%"));
  workload.design.allowance = 0.15;
  EXPECT_EQ(decision_of({workload})["decision"], "same");
}

TEST(Decisions, AGainBelowTheShareThatIsWorthAPortIsLittle) {
  const std::vector workloads{measured(1, {{"gs", 1.06}, {"compute", 1}})};
  const Json decision = decision_of(workloads);
  EXPECT_EQ(decision["decision"], "same");
  EXPECT_EQ(decision["headline"], "little to gain: at most 9%");
  EXPECT_NEAR(decision["at_most"].get<double>(), 0.082, 0.003);
  EXPECT_EQ(decision_of(workloads, {.worth = 0.05})["decision"], "replace");
}

TEST(Decisions, TiedRivalsGiveTheSimplestWhicheverLeads) {
  for (const double compute_ms : {0.97, 1.03}) {
    const Json decision =
        decision_of({measured(1, {{"gs", 2}, {"compute", compute_ms}, {"instanced", 0.99}, {"pulling", 1}})});
    EXPECT_EQ(decision["technique"], "pulling");
    EXPECT_EQ(decision["tied"], Json::array({"instanced", "compute"}));
    EXPECT_TRUE(contains(decision["text"], "ties with instanced and compute"));
  }
  EXPECT_EQ(decision_of({measured(1, {{"gs", 2}, {"compute", 0.8}, {"pulling", 1}})})["technique"], "compute");
}

TEST(Decisions, ACrossoverInSizeFollowsTheHeadline) {
  const Json decision =
      decision_of({measured(100, {{"gs", 1}, {"compute", 2}}), measured(1000, {{"gs", 6}, {"compute", 3}}),
                   measured(10000, {{"gs", 30}, {"compute", 10}})});
  EXPECT_EQ(decision["decision"], "replace");
  EXPECT_EQ(decision["crossover"], (Json{{"setting", "count"}, {"port_at", 1000}, {"stay_at", 100}}));
  EXPECT_TRUE(contains(decision["text"], "With count from 1k, a port pays; up to 100, it does not."));
}

TEST(Decisions, DependsSaysWhereItTurns) {
  const WorkloadResult wins = measured(1000, {{"gs", 1}, {"compute", 2}});
  const WorkloadResult loses = measured(250, {{"gs", 3}, {"compute", 1}});
  const Json decision = decision_of({with_setting(wins, "level", 4), with_setting(loses, "level", 16)});
  EXPECT_EQ(decision["decision"], "depends");
  EXPECT_EQ(decision["depends_on"], "level");
  EXPECT_EQ(decision["turns_between"], Json::array({4, 16}));
  EXPECT_EQ(decision["headline"], "compute if level >= 16");
  EXPECT_EQ(decision_of({with_setting(wins, "level", 4), with_setting(loses, "level", 1)})["headline"],
            "compute if level <= 1");
  EXPECT_TRUE(contains(
      decision_of({with_setting(loses, "index_order", "optimised"), with_setting(wins, "index_order", "poor")})["text"],
      "keep the geometry shader at poor, and replace it at optimised"));
}

TEST(Decisions, TwoGainsEitherSideOfTheShareAreNoDependence) {
  EXPECT_EQ(decision_of({with_setting(measured(2, {{"gs", 1.11}, {"compute", 1}}), "level", 1),
                         with_setting(measured(1, {{"gs", 1.09}, {"compute", 1}}), "level", 2)})["decision"],
            "replace");
}

TEST(Decisions, OnlyWideBoundsAreUndecided) {
  EXPECT_EQ(decision_of({measured(1, {{"gs", 1}, {"compute", 1}}, 0.1)})["decision"], "same");
  const Json open = decision_of({measured(1, {{"gs", 1}, {"compute", 1}}, 2, 8)}, {.software = true},
                                {.arguments = {"run", "--effect", "sparks", "--rounds", "8", "-o", "r.json"}});
  EXPECT_EQ(open["decision"], "undecided");
  EXPECT_FALSE(open.contains("gain"));
  EXPECT_EQ(open["settle"], "gsbench run --effect sparks --max-time 20");
  EXPECT_TRUE(contains(open["text"], "says nothing about a GPU"));
}

TEST(Decisions, NoneRestsOnAnUnsoundCase) {
  WorkloadResult workload = measured(1, {{"gs", 1}, {"compute", 9}});
  workload.results[1].flags = {submit_bound_flag};
  conclude(workload, 0.02);
  const Json decision = decision_of({workload}, {.fit_ms = 10}, {.arguments = {"run", "--set=count=1", "--fit-ms=10"}});
  EXPECT_EQ(decision["decision"], "undecided");
  EXPECT_EQ(decision["settle"], "gsbench run --fit-ms 40");
}

TEST(Decisions, NoneToStayWithoutARivalThatMightWin) {
  const WorkloadResult whole = measured(1, {{"gs", 1}, {"compute", 0.5}, {"pulling", 2}});
  for (const Status status : {Status::Unsupported, Status::Mismatch, Status::Failed}) {
    const Json decision = decision_of({without_case(whole, 1, status, status == Status::Unsupported)});
    EXPECT_EQ(decision["headline"], "undecided without compute");
    EXPECT_TRUE(
        contains(decision["text"], fmt::format("compute has no time ({}: its own reason)", status_name(status))));
    EXPECT_EQ(decision["settle"],
              status == Status::Unsupported ? "gsbench run --max-memory 8M" : "gsbench run --technique gs,pulling");
  }
}

TEST(Decisions, NameARivalThatCannotChangeThem) {
  const WorkloadResult whole = measured(1, {{"gs", 1}, {"compute", 0.5}, {"pulling", 2}});
  const Json beyond_device = decision_of({without_case(whole, 1, Status::Unsupported)});
  EXPECT_EQ(beyond_device["decision"], "keep");
  EXPECT_EQ(beyond_device["absent"][0]["technique"], "compute");
  const Json beaten_anyway = decision_of({without_case(whole, 2, Status::Failed)});
  EXPECT_EQ(beaten_anyway["decision"], "replace");
  EXPECT_TRUE(contains(beaten_anyway["text"], "pulling has no time (failed: its own reason)"));
}

TEST(Decisions, NameTogetherThoseThatAreMissingForOneCause) {
  WorkloadResult workload = measured(1, {{"gs", 1}, {"compute", 1}, {"pulling", 0.5}, {"instanced", 1}, {"mesh", 1}});
  for (const size_t place : {1U, 3U, 4U}) workload = without_case(workload, place, Status::Unsupported);
  for (const size_t place : {1U, 3U}) {
    CaseResult& result = workload.results[place];
    result.skipped = true;
    result.predicted_ms = 300.0 * static_cast<double>(place);
    result.reason = fmt::format("skipped: a frame is predicted to take {} ms", result.predicted_ms);
  }
  const Json text = decision_of({workload})["text"];
  EXPECT_TRUE(
      contains(text, "compute and instanced have no time (skipped: frames are predicted to take 300 to 900 ms"));
  EXPECT_TRUE(contains(text, "mesh has no time (unsupported: its own reason)"));
}

TEST(Decisions, TellWhereThePortGainsLeast) {
  const auto with_poor_order = [](double pulling_ms) {
    std::vector workloads{measured(100, {{"gs", 1}, {"pulling", 0.5}}),
                          measured(100, {{"gs", 1}, {"pulling", pulling_ms}})};
    workloads[1].params["index_order"] = "poor";
    workloads[1].label = "index_order:poor";
    return decision_of(workloads);
  };
  const Json less = with_poor_order(0.8);
  EXPECT_EQ(less["decision"], "replace");
  EXPECT_EQ(less["weakest"]["workload"], 1);
  EXPECT_TRUE(contains(less["text"], "Other settings gain less: at index_order:poor, pulling is 1.2"));
  EXPECT_FALSE(with_poor_order(0.5).contains("weakest"));
}

TEST(Decisions, DependWhereTheAdvisedPortLosesWhateverTheOthersDo) {
  std::vector workloads{measured(100, {{"gs", 1}, {"pulling", 0.5}, {"compute", 0.5}}),
                        measured(100, {{"gs", 1}, {"pulling", 2}, {"compute", 0.8}})};
  workloads[0].params["index_order"] = "optimised";
  workloads[1].params["index_order"] = "poor";
  const Json decision = decision_of(workloads);
  EXPECT_EQ(decision["headline"], "depends on index_order");
  EXPECT_TRUE(contains(decision["text"], "at optimised, and loses at poor."));
}

TEST(Decisions, OnlyANearSizeStandsInForOneThatLacksARival) {
  const Times times{{"gs", 1}, {"compute", 2}, {"pulling", 2}};
  const WorkloadResult large = without_case(measured(64000, times), 1, Status::Unsupported, true);
  const Json near = decision_of({measured(16000, times), large});
  EXPECT_EQ(near["decision"], "keep");
  EXPECT_TRUE(contains(near["text"], "compute has no time at count:64000"));
  EXPECT_EQ(decision_of({measured(64, times), large})["decision"], "undecided");
}

TEST(Decisions, AreFirmOnlyAwayFromTheirLimits) {
  const auto is_firm = [](const Times& times) {
    const WorkloadResult workload = measured(1, times);
    return hold_contest(workload, 0.1).value_or(Contest()).firm;
  };
  EXPECT_TRUE(is_firm({{"gs", 2}, {"compute", 1}, {"pulling", 1}}));
  EXPECT_TRUE(is_firm({{"gs", 1}, {"compute", 2}}));
  EXPECT_TRUE(is_firm({{"gs", 1.03}, {"compute", 1}}));
  EXPECT_FALSE(is_firm({{"gs", 1.11}, {"compute", 1}}));
  EXPECT_FALSE(is_firm({{"gs", 1.09}, {"compute", 1}}));
  EXPECT_FALSE(is_firm({{"gs", 2}, {"compute", 1}, {"pulling", 1.1}}));
}

TEST(Decisions, TheTableFitsAnyTerminalAndKeepsTheRivals) {
  std::vector workloads{measured(9000, {{"gs", 12}, {"compute", 6}, {"instanced-batched", 4}}),
                        measured(1, {{"gs", 1}, {"compute", 1}}, 2, 8)};
  workloads[1].effect = "embers";
  for (const size_t columns : {20U, 45U, 80U}) {
    const std::string table = decision_table(summarize(workloads, {}), columns);
    for (const std::string& line : split(table, '\n')) EXPECT_LE(line.size(), columns);
    for (const char* part : {"compute", "2.00x", "2.9-3.1x", "undecided"}) EXPECT_TRUE(contains(table, part));
  }
}

TEST(Commands, AreQuotedForEachShell) {
  const std::vector<std::string> words{"gsbench", "--mesh", "a b.obj", "it's $5 `x` %PATH%.obj", "gs,pulling"};
  EXPECT_EQ(shell_command(words, os::Shell::Posix),
            R"(gsbench --mesh 'a b.obj' 'it'\''s $5 `x` %PATH%.obj' gs,pulling)");
  EXPECT_EQ(shell_command(words, os::Shell::PowerShell),
            R"(gsbench --mesh "a b.obj" 'it''s $5 `x` %PATH%.obj' gs,pulling)");
  EXPECT_EQ(shell_command(words, os::Shell::Cmd),
            R"(gsbench --mesh "a b.obj" "it's $5 `x` "^%"PATH"^%".obj" gs,pulling)");
  EXPECT_EQ(shell_command({"gsbench", R"(my fur\)"}, os::Shell::Cmd), R"(gsbench "my fur\\")");
}

}  // namespace
}  // namespace gsb::test
