// Finds the sweeps in a list of workloads: those that differ in one numeric parameter only.
#pragma once

#include "bench/report/result.hpp"

namespace gsb {

struct Series {
  std::string axis;               // empty for a workload that is in no sweep
  std::vector<size_t> workloads;  // positions in the report, by the axis' value
  std::string condition;          // what sets it apart from the effect's other workloads: "mixed=true, 8x8"
};

/// `members` are the positions of one effect's workloads.
std::vector<Series> find_series(const std::vector<WorkloadResult>& workloads, const std::vector<size_t>& members);

}  // namespace gsb
