#include "bench/plan/ladder.hpp"

#include <algorithm>
#include <cmath>

namespace gsb {

std::vector<double> standard_rungs() { return {16, 64, 250, 1e3, 4e3, 16e3, 64e3, 250e3, 1e6, 4e6, largest_rung}; }

std::vector<uint64_t> choose_rungs(const std::vector<uint64_t>& rungs, const Fit& fit,
                                   const std::function<std::optional<double>(uint64_t)>& frame_ms) {
  if (rungs.size() <= fit.points) return rungs;
  const auto ratio = [&](size_t to, size_t from) {
    return static_cast<double>(rungs[std::min(to, rungs.size() - 1)]) / static_cast<double>(rungs[from]);
  };
  constexpr double longest_stride = 16;
  size_t top = 0;
  size_t failed = rungs.size();
  double fixed_ms = 0;
  for (size_t rung = 0; rung < failed;) {
    const std::optional<double> ms = frame_ms(rungs[rung]);
    if (!ms) {
      failed = rung;
      rung = top + 1;
      continue;
    }
    top = rung++;
    if (top == 0) fixed_ms = *ms;
    if ((*ms - fixed_ms) * std::sqrt(ratio(top + 1, top)) >= fit.frame_ms) break;
    // Passes over the rungs that would fall short even if the whole frame grew with the size.
    while (rung + 1 < failed && ratio(rung + 1, top) <= longest_stride &&
           *ms * ratio(rung, top) * std::sqrt(ratio(rung + 1, rung)) < fit.frame_ms)
      ++rung;
  }
  const auto end = rungs.begin() + static_cast<ptrdiff_t>(std::max(top + 1, fit.points));
  return {end - static_cast<ptrdiff_t>(fit.points), end};
}

}  // namespace gsb
