// What porting the draws of one capture would save its frame.
#pragma once

#include "bench/report/conclude/decision.hpp"

namespace gsb {

struct DrawSaving {
  const Decision* decision = nullptr;
  Interval saved_ms;
};

/// It points into the decisions.
struct FrameSaving {
  std::string capture;
  std::vector<DrawSaving> worth_porting{};  // the one that saves most first
  std::vector<const Decision*> staying{};
  std::vector<const Decision*> too_small{};  // to time, and so to save anything
  std::vector<const Decision*> open{};       // undecided, in doubt, unbeaten, or depending on a setting
  double gs_ms = 0;                          // of all that have a time
  bool geometry_only = false;                // that time lacks the fill
  /// The bounds are the sums of the draws' own, and so are wider than they need be.
  Interval saved_ms{};
};

/// One for each capture of which several draws were decided.
std::vector<FrameSaving> frame_savings(const std::vector<const Decision*>& decisions);

}  // namespace gsb
