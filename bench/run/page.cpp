#include "bench/run/page.hpp"

#include <spdlog/spdlog.h>

#include "bench/report/words/shell.hpp"
#include "bench/run/record.hpp"
#include "impl/os/os.hpp"

namespace gsb {
namespace {

bool is_in_build_folder() {
  std::error_code ignored;
  return fs::exists(os::executable().parent_path() / "CMakeCache.txt", ignored);
}

// One beside this program comes first, and is of the same version.
std::vector<fs::path> chart_tools() { return os::programs_named("gsbench-chart"); }

// A report with a name of the user's choosing gets its charts in a folder of that name.
fs::path page_folder(const fs::path& report) {
  std::error_code ignored;
  const bool has_own_folder =
      report.filename() == "report.json" && fs::equivalent(report.parent_path() / "..", results_folder(), ignored);
  return has_own_folder ? report.parent_path() : report.parent_path() / to_path(to_text(report.stem()) + "-charts");
}

}  // namespace

void require_replaceable_page(const fs::path& report, const OutputGuard& guard) {
  if (is_in_build_folder() ? !os::environment("GSBENCH_CALLER_DRAWS_PAGE") : chart_tools().empty()) return;
  const OutputFolder folder(page_folder(report), "charts", "", guard);
  for (const char* file : {"index.html", "results.csv", "summary.md"}) folder.require_replaceable(file);
  folder.require_unchanged();
}

void draw_page(const fs::path& report, bool force) {
  if (is_in_build_folder()) return;
  const std::string folder = to_text(page_folder(report));
  const std::vector<fs::path> tools = chart_tools();
  std::vector<std::string> arguments{"--output=" + folder, "--", to_text(report)};
  if (force) arguments.insert(arguments.begin(), "--force");
  if (!tools.empty() && os::run_and_wait(tools[0], arguments)) return;
  spdlog::info("{}\n  {}",
               tools.empty() ? "for a page with charts, `pip install` gsbench's wheel, which has gsbench-chart, and run"
                             : "the page was not drawn; to try again, run",
               shell_command({"gsbench-chart", as_path(to_text(report)), "-o", as_path(folder)}, os::shell()));
}

}  // namespace gsb
