#include "bench/run/page.hpp"

#include <spdlog/spdlog.h>

#include "bench/report/words/shell.hpp"
#include "bench/run/record.hpp"
#include "impl/os/os.hpp"

namespace gsb {

void draw_page(const fs::path& report) {
  std::error_code ignored;
  if (fs::exists(os::executable().parent_path() / "CMakeCache.txt", ignored)) return;
  // A report with a name of the user's choosing gets its charts in a folder of that name.
  const bool has_own_folder =
      report.filename() == "report.json" && fs::equivalent(report.parent_path() / "..", results_folder(), ignored);
  const fs::path folder =
      has_own_folder ? report.parent_path() : report.parent_path() / to_path(to_text(report.stem()) + "-charts");
  const std::vector<fs::path> tools = os::programs_named("gsbench-chart");  // one beside this is of the same version
  if (!tools.empty() && os::run_and_wait(tools[0], {"--output=" + to_text(folder), "--", to_text(report)})) return;
  spdlog::info(
      "for a page with charts, `pip install` gsbench's wheel, which has gsbench-chart, and run\n"
      "  {}",
      shell_command({"gsbench-chart", as_path(to_text(report)), "-o", as_path(to_text(folder))}, os::shell()));
}

}  // namespace gsb
