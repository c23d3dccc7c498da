#include <set>

#include "bench/plan/ladder.hpp"
#include "bench/stats/diagnostics.hpp"
#include "bench/stats/order.hpp"
#include "bench/stats/stopping.hpp"
#include "bench/stats/verdict.hpp"
#include "tests/native/support.hpp"

namespace gsb::test {
namespace {

// `count` times near `ms`, within `wobble` of it either way.
Samples wobbling(double ms, double wobble, size_t count = 30) {
  Random random(static_cast<uint64_t>(ms * 1000));
  Samples samples(count);
  for (double& sample : samples) sample = ms * (1 + wobble * (2 * random.unit() - 1));
  return samples;
}

const Design six_blocks{spread_rounds(30, 6), 0.02};

TEST(Intervals, AreStudentsOverTheBlocksMedians) {
  // The blocks' medians are 1, 2, 4, 1, 2 and 4: logarithms of 0, 1 and 2 to base 2, with a deviation of 0.8944.
  const Samples ratios{1, 1, 99, 2, 2, 4, 1, 2, 4};
  const Interval interval = ratio_interval(ratios, Samples(9, 1), {{3, 2, 1, 1, 1, 1}});
  EXPECT_TRUE(interval.valid);
  EXPECT_NEAR(interval.value, 2, 1e-12);
  EXPECT_NEAR(std::log2(interval.high), 1 + 2.571 * 0.8944 / std::sqrt(6), 1e-3);
  for (const auto& [freedom, t] : {std::pair{6U, 2.447}, {10U, 2.228}, {30U, 2.042}})
    EXPECT_NEAR(student_t(freedom), t, 0.002);
}

TEST(Intervals, MoreRoundsInABlockDoNotNarrowThem) {
  const auto spread = [](size_t rounds) {
    Samples samples;
    for (const double level : {10.0, 11.0, 9.0, 10.5, 9.5, 10.0}) samples.insert(samples.end(), rounds, level);
    return median_interval(samples, {std::vector<size_t>(6, rounds)}).spread();
  };
  EXPECT_NEAR(spread(2), spread(200), 1e-12);
  EXPECT_NEAR(median_interval(Samples(30, 5), six_blocks).spread(), 0.02, 1e-12);
}

TEST(Intervals, OneBlockGivesOnlyTheRange) {
  const Interval interval = median_interval({8, 1, 7, 2, 6, 3, 5, 4}, {{8}});
  EXPECT_FALSE(interval.valid);
  EXPECT_EQ(interval.value, 4.5);
  EXPECT_NEAR(interval.high / interval.low, 8, 1e-12);
}

TEST(Intervals, PairingCancelsWhatSlowsAWholeRound) {
  const Samples mood = wobbling(10, 0.9);
  Samples slower = mood;
  for (double& ms : slower) ms *= 1.25;
  const Interval ratio = ratio_interval(slower, mood, {six_blocks.block_rounds});
  EXPECT_NEAR(ratio.low, 1.25, 1e-12);
  EXPECT_NEAR(ratio.high, 1.25, 1e-12);
}

TEST(Intervals, ReachTheRatioOfTheQuietRounds) {
  // The two are equal, but in two rounds of every three other work slows one by 60% and the other by 30%.
  Samples first;
  Samples second;
  for (size_t round = 0; round < 30; ++round) {
    first.push_back(round % 3 == 0 ? 30 : 48);
    second.push_back(round % 3 == 0 ? 30 : 39);
  }
  const Interval ratio = ratio_interval(first, second, six_blocks);
  EXPECT_NEAR(ratio.value, 48.0 / 39, 1e-12);
  EXPECT_NEAR(ratio.high, 1.02 * ratio.value, 1e-12);
  EXPECT_NEAR(ratio.low, 0.999, 1e-3);
  EXPECT_EQ(judge(ratio, {0.02, 0.02}), Verdict::Unclear);
  EXPECT_NEAR(ratio_interval(second, first, six_blocks).high, 1 / ratio.low, 1e-12);
}

TEST(Verdicts, FollowTheIntervalAndThePrecision) {
  const auto verdict = [](double low, double value, double high) { return judge({value, low, high, true}, {0.02, 0}); };
  EXPECT_EQ(verdict(1.01, 1.05, 1.09), Verdict::Faster);
  EXPECT_EQ(verdict(0.80, 0.90, 0.99), Verdict::Slower);
  EXPECT_EQ(verdict(1.005, 1.01, 1.015), Verdict::Same);     // certain, but within the precision
  EXPECT_EQ(verdict(1.005, 1.015, 1.03), Verdict::Unclear);  // certain, but perhaps within it
  EXPECT_EQ(verdict(0.99, 1.20, 1.40), Verdict::Unclear);
  EXPECT_EQ(judge({2, 2, 2, false}, {0.02, 0}), Verdict::Unclear);
  EXPECT_EQ(judge({1.005, 0.98, 1.03, true}, {0.02, 0.02}), Verdict::Same);
  EXPECT_EQ(shortfall_of({1.04, 0.98, 1.1, true}, {0.02, 0.05}, 20).rounds, 0);
  EXPECT_EQ(shortfall_of({1.2, 0.99, 1.4, true}, {0.02, 0.02}, 20).rounds, 30);
}

TEST(Verdicts, AWinnerStandsAloneAndATieIsNamed) {
  const Standing clear = rank({wobbling(10, 0.01), wobbling(5, 0.01), wobbling(6, 0.01)}, six_blocks, 0.02);
  EXPECT_EQ(clear.leaders, std::vector<size_t>{1});
  EXPECT_NEAR(clear.margin, 1.2, 0.01);
  EXPECT_EQ(rank({wobbling(10, 0.01), wobbling(5.05, 0.001), wobbling(5, 0.001)}, six_blocks, 0.02).leaders,
            (std::vector<size_t>{2, 1}));
}

TEST(Stopping, SaysWhy) {
  const std::vector<Samples> steady{wobbling(10, 0.005), wobbling(5, 0.005)};
  const std::vector<Samples> noisy{wobbling(10, 0.005), wobbling(5, 0.005), wobbling(7, 0.5)};
  EXPECT_STREQ(reason_to_stop({}, steady, six_blocks, 0), "precision");
  EXPECT_STREQ(reason_to_stop({}, noisy, six_blocks, 0), nullptr);
  EXPECT_STREQ(reason_to_stop({}, noisy, six_blocks, 6), "max-time");
  EXPECT_STREQ(reason_to_stop({}, steady, {spread_rounds(30, 5)}, 99), nullptr);
  EXPECT_STREQ(reason_to_stop({.rounds = 31}, steady, six_blocks, 99), nullptr);
  EXPECT_STREQ(reason_to_stop({.rounds = 30}, noisy, six_blocks, 0), "rounds");
}

TEST(Stopping, BlocksAddUpToTheRoundsAskedFor) {
  for (size_t rounds = 1; rounds < 300; ++rounds) {
    const StoppingRule rule{.rounds = rounds};
    Design design;
    for (size_t block = 0; block < planned_blocks(rule); ++block)
      design.block_rounds.push_back(block_length(rule, block).rounds);
    EXPECT_EQ(design.rounds(), rounds);
    EXPECT_EQ(design.gives_verdicts(), rounds >= min_rounds);
  }
}

TEST(Ladders, SpanTheSameFrameTimesOnAnyDevice) {
  const std::vector<double> standard = standard_rungs();
  const std::vector<uint64_t> rungs(standard.begin(), standard.end());
  const auto on = [&](double ns_each, double fill_ms = 0.02, uint64_t most = ~uint64_t{0}) {
    return choose_rungs(rungs, {}, [=](uint64_t size) {
      return size <= most ? std::optional(fill_ms + static_cast<double>(size) * ns_each / 1e6) : std::nullopt;
    });
  };
  using Sizes = std::vector<uint64_t>;
  EXPECT_EQ(on(700), (Sizes{250, 1000, 4000}));
  EXPECT_EQ(on(700, 50), (Sizes{250, 1000, 4000}));
  EXPECT_EQ(on(0.7), (Sizes{250'000, 1'000'000, 4'000'000}));
  EXPECT_EQ(on(0.7, 0.02, 300'000), (Sizes{16'000, 64'000, 250'000}));
  EXPECT_EQ(on(1e6), (Sizes{16, 64, 250}));
  for (const uint64_t most : {250U, 1000U, 4000U, 16000U}) EXPECT_EQ(on(0.7, 0.02, most).back(), most);
}

TEST(Diagnostics, FlagDriftAndOutliers) {
  Samples samples = wobbling(10, 0.01, 40);
  EXPECT_FALSE(find_drift(samples));
  EXPECT_TRUE(find_outliers(samples).empty());
  samples[7] = 30;
  EXPECT_EQ(find_outliers(samples), std::vector<size_t>{7});
  for (size_t i = 20; i < 40; ++i) samples[i] *= 1.2;
  EXPECT_NEAR(find_drift(samples).value_or(0), 0.2, 0.02);
}

TEST(Order, BalancesPositionsAndPredecessors) {
  for (size_t cases = 2; cases <= 9; ++cases) {
    RoundOrder order(cases, 1);
    std::map<std::pair<size_t, size_t>, int> positions;
    std::map<std::pair<size_t, size_t>, int> neighbours;
    for (size_t round = 0; round < 2 * cases; ++round) {
      const std::vector<size_t> row = order.next();
      for (size_t i = 0; i < cases; ++i) ++positions[{i, row[i]}];
      for (size_t i = 1; i < cases; ++i) ++neighbours[{row[i - 1], row[i]}];
    }
    EXPECT_EQ(neighbours.size(), cases * (cases - 1));
    for (const auto& [pair, count] : positions) EXPECT_EQ(count, 2) << cases;
    for (const auto& [pair, count] : neighbours) EXPECT_EQ(count, 2) << cases;
  }
}

TEST(Order, FollowsTheSeed) {
  EXPECT_EQ(RoundOrder(8, 1).next(), RoundOrder(8, 1).next());
  EXPECT_NE(RoundOrder(8, 1).next(), RoundOrder(8, 2).next());
}

}  // namespace
}  // namespace gsb::test
