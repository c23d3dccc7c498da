// What a report says about its run, where it goes, and whether an earlier one may be continued.
#pragma once

#include "bench/report/report_file.hpp"
#include "bench/run/options.hpp"

namespace gsb {

/// The report's "run" and "effects": all that is needed to repeat it, and nothing private.
Json describe_run(const RunOptions& options, const Plan& plan);

/// For commands that are to be pasted here.
Invocation invocation_of(const RunOptions& options, const Plan& plan);
/// For those in a report: the folders above a file may name the user.
Invocation without_folders(Invocation run, const Selection& selection);

/// The sizes that the run chose.
LadderSizes sizes_in(const Report& report, const std::string& file);

/// $GSBENCH_RESULTS, or else ./results.
fs::path results_folder();

/// A file in a new folder under results_folder().
fs::path new_report_path();

/// The report that `--resume` goes on with: `output`, or else the latest unfinished run of the same plan.
/// Nothing when `output` does not exist yet, or is empty. Throws InputError when the plans differ.
std::optional<std::pair<fs::path, Report>> find_resumable(const std::string& output, const Json& description);

/// Throws InputError unless both are the same device and driver.
void require_same_device(const Json& recorded, const Json& present);

}  // namespace gsb
