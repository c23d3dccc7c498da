// What changed between two reports.
#pragma once

#include "bench/report/report_file.hpp"

namespace gsb {

struct CompareSettings {
  double threshold = 0.10;
  /// Judge raw times, rather than each technique against the others in its workload.
  bool absolute = false;
};

/// The result has the keys of `gsbench compare --format json`. Throws InputError when nothing can be compared.
Json compare_reports(const Report& before, const Report& after, const CompareSettings& settings);

std::string comparison_text(const Json& comparison, bool markdown);

}  // namespace gsb
