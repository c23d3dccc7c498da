#include <set>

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

TEST(Intervals, NeedTheLeastNumberOfRounds) {
  EXPECT_FALSE(trimmed_samples(min_rounds - 1));
  EXPECT_EQ(trimmed_samples(min_rounds), 0U);
  const Interval interval = median_interval({8, 1, 7, 2, 6, 3, 5, 4});
  EXPECT_EQ(std::tuple(interval.value, interval.low, interval.high, interval.valid), std::tuple(4.5, 1, 8, true));
}

TEST(Intervals, PairingCancelsWhatSlowsAWholeRound) {
  const Samples mood = wobbling(10, 0.9);
  Samples slower = mood;
  for (double& ms : slower) ms *= 1.25;
  const Interval ratio = ratio_interval(slower, mood);
  EXPECT_NEAR(ratio.low, 1.25, 1e-12);
  EXPECT_NEAR(ratio.high, 1.25, 1e-12);
}

TEST(Verdicts, FollowTheIntervalAndThePrecision) {
  const auto verdict = [](double low, double value, double high) { return judge({value, low, high, true}, 0.02); };
  EXPECT_EQ(verdict(1.01, 1.05, 1.09), Verdict::Faster);
  EXPECT_EQ(verdict(0.80, 0.90, 0.99), Verdict::Slower);
  EXPECT_EQ(verdict(1.005, 1.01, 1.015), Verdict::Same);     // certain, but within the precision
  EXPECT_EQ(verdict(1.005, 1.015, 1.03), Verdict::Unclear);  // certain, but perhaps within it
  EXPECT_EQ(verdict(0.99, 1.20, 1.40), Verdict::Unclear);
  EXPECT_EQ(judge({2, 2, 2, false}, 0.02), Verdict::Unclear);
  EXPECT_TRUE(contains(how_to_settle({1.2, 0.99, 1.4, true}, 0.02, 20), "rounds (raise --max-time)"));
}

TEST(Verdicts, AWinnerStandsAloneAndATieIsNamed) {
  const Standing clear = rank({wobbling(10, 0.01), wobbling(5, 0.01), wobbling(6, 0.01)}, 0.02);
  EXPECT_EQ(clear.leaders, std::vector<size_t>{1});
  EXPECT_NEAR(clear.margin, 1.2, 0.01);
  EXPECT_EQ(rank({wobbling(10, 0.01), wobbling(5.05, 0.001), wobbling(5, 0.001)}, 0.02).leaders,
            (std::vector<size_t>{2, 1}));
}

TEST(Stopping, SaysWhy) {
  const std::vector<Samples> steady{wobbling(10, 0.005), wobbling(5, 0.005)};
  const std::vector<Samples> noisy{wobbling(10, 0.005), wobbling(5, 0.005), wobbling(7, 0.5)};
  EXPECT_STREQ(reason_to_stop({}, steady, 0), "precision");
  EXPECT_STREQ(reason_to_stop({}, noisy, 0), nullptr);
  EXPECT_STREQ(reason_to_stop({}, noisy, 4), "max-time");
  EXPECT_STREQ(reason_to_stop({}, {Samples(min_rounds - 1, 1), Samples(min_rounds - 1, 2)}, 99), nullptr);
  EXPECT_STREQ(reason_to_stop({.rounds = 31}, steady, 99), nullptr);
  EXPECT_STREQ(reason_to_stop({.rounds = 30}, noisy, 0), "rounds");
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
