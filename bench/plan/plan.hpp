// From what the user asked for to the list of workloads. All bad input is found here, before anything is measured.
#pragma once

#include <set>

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
  bool geometry_only = false;
  std::optional<double> fit_ms{};
  std::optional<uint64_t> repeats{};
  /// Take each effect's defaults, not its default sweep, even with no --set.
  bool single = false;
};

struct Workload {
  SharedEffect effect;
  Values values;
  Assets assets;
  /// Its entry in the report, with the cases named and nothing measured.
  WorkloadResult blank;
  /// It is measured if one of these ladders takes its size; or if there are none, in any case.
  std::set<std::string> ladders{};
  /// For a mesh from a file, unless the number was given: the name under which its repeats are chosen.
  std::string repeats_name{};
  bool may_be_pictured = true;  // in the report
  bool gauged = false;          // in this run, so that its frames are known to be short enough

  [[nodiscard]] uint64_t input_size() const { return blank.input["primitives"]; }
  [[nodiscard]] Size size() const { return {blank.size[0], blank.size[1]}; }
};

struct Plan {
  std::vector<Workload> workloads;
  Overridable settings;
  /// Every file that was read, so that no output replaces one.
  std::vector<std::string> files;
  std::map<std::string, Fit> ladders{};
  /// By the workloads' `repeats_name`: the frame time to reach, or nothing to repeat a mesh only if it is too small.
  std::map<std::string, std::optional<double>> repeat_targets{};
  /// For the ladders; and for the meshes, the number of repeats.
  LadderSizes sizes{};
  std::map<std::string, std::string> mesh_files{};  // by their names in the report
};

/// Has every rung of its ladders.
Plan make_plan(const Selection& selection);

/// Ascending.
std::vector<uint64_t> rungs_of(const Plan& plan, const std::string& ladder);

/// Has a workload draw its mesh, which it draws once so far, this many times. Throws InputError.
void repeat_input(Workload& workload, uint64_t repeats);

/// Drops the other rungs of those ladders that `sizes` names, and repeats the meshes that it names.
void keep_sizes(Plan& plan, const LadderSizes& sizes);

}  // namespace gsb
