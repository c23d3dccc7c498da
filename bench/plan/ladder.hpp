// A ladder is a sweep whose input sizes are only candidates: a run takes those that suit its device.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace gsb {

struct Fit {
  double frame_ms = 3;  // what the slowest case should take at the largest size
  size_t points = 3;
};

/// The sizes that were taken, by ladder: the report's "sizes".
using LadderSizes = std::map<std::string, std::vector<uint64_t>>;

constexpr uint64_t largest_rung = 16'000'000;

/// 16 to 16 million, in steps of four: the ladder of a sweep that names no sizes.
std::vector<double> standard_rungs();

/// `fit.points` neighbours among the ascending `rungs`, the last of which comes nearest to `fit.frame_ms`. What the
/// smallest size takes, such as fill, does not count. `frame_ms` gives nothing for a size that cannot be drawn.
std::vector<uint64_t> choose_rungs(const std::vector<uint64_t>& rungs, const Fit& fit,
                                   const std::function<std::optional<double>(uint64_t)>& frame_ms);

}  // namespace gsb
