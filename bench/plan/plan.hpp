// From what the user asked for to the list of workloads. All bad input is found here, before anything is measured.
#pragma once

#include "bench/plan/suite.hpp"
#include "bench/report/result.hpp"
#include "impl/scene/device.hpp"

namespace gsb {

/// The options that say what to draw.
struct Selection {
  std::string suite;
  std::vector<std::string> effects;
  std::vector<std::string> techniques;
  std::vector<std::string> sets;
  std::vector<std::string> meshes;
  std::vector<std::string> sizes;
  std::string texture;
  std::string filter;
  uint64_t seed = 1;
  /// Take each effect's defaults, not its default sweep, even with no --set.
  bool single = false;
};

struct Workload {
  SharedEffect effect;
  Values values;
  Assets assets;
  /// Its entry in the report, with the cases named and nothing measured.
  WorkloadResult blank;

  [[nodiscard]] Size size() const { return {blank.size[0], blank.size[1]}; }
};

struct Plan {
  std::vector<Workload> workloads;
  Overridable settings;
  /// Every file that was read, so that no output replaces one.
  std::vector<std::string> files;
};

Plan make_plan(const Selection& selection);

}  // namespace gsb
