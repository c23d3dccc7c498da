// Why a workload gives no advice, and what another run would have to change.
#pragma once

#include "bench/report/result.hpp"
#include "bench/report/run_facts.hpp"

namespace gsb {

enum class Obstacle {
  WideBounds,
  FewRounds,
  SubmitBound,
  MayNotFit,
  TimerUnreliable,
  OverBudget,
  TooSlow,
  Broken,
  OneSideAsked,
  OneSideSupported,
  Empty,
};

enum class Remedy {
  MoreTime,
  OtherSizes,
  WallClock,
  BothSides,
  MoreMemory,
  LongerFrames,
  FewerTechniques,
  LargerWorth
};

struct Settlement {
  Remedy remedy = Remedy::MoreTime;
  /// In the unit of the option that it sets: seconds, milliseconds, bytes or percent.
  double amount = 0;
  std::vector<std::string> techniques{};

  bool operator==(const Settlement&) const = default;
};

Obstacle obstacle_in(const WorkloadResult& workload, const RunFacts& run);

/// Nothing if no option of gsbench would help.
std::optional<Settlement> settle(const WorkloadResult& workload, Obstacle obstacle, const RunFacts& run);

}  // namespace gsb
