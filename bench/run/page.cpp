#include "bench/run/page.hpp"

#include <spdlog/spdlog.h>

#include "bench/report/words/shell.hpp"
#include "bench/run/record.hpp"
#include "impl/base/text.hpp"
#include "impl/os/os.hpp"

namespace gsb {
namespace {

// The one beside this program is of the same version.
std::optional<fs::path> find_chart_tool() {
  std::vector<std::string> folders = split(os::environment("PATH").value_or(""), os::is_windows() ? ';' : ':');
  folders.insert(folders.begin(), to_text(os::executable().parent_path()));
  for (const std::string& folder : folders) {
    const fs::path tool = to_path(folder) / (os::is_windows() ? "gsbench-chart.exe" : "gsbench-chart");
    std::error_code ignored;
    if (tool.is_absolute() && fs::is_regular_file(tool, ignored)) return tool;
  }
  return std::nullopt;
}

}  // namespace

void draw_page(const fs::path& report) {
  std::error_code ignored;
  if (fs::exists(os::executable().parent_path() / "CMakeCache.txt", ignored)) return;
  // A report with a name of the user's choosing gets its charts in a folder of that name.
  const bool has_own_folder =
      report.filename() == "report.json" && fs::equivalent(report.parent_path() / "..", results_folder(), ignored);
  const fs::path folder =
      has_own_folder ? report.parent_path() : report.parent_path() / to_path(to_text(report.stem()) + "-charts");
  const std::optional<fs::path> tool = find_chart_tool();
  if (tool && os::run_and_wait(*tool, {"--output=" + to_text(folder), "--", to_text(report)})) return;
  spdlog::info(
      "for a page with charts, `pip install` gsbench's wheel, which has gsbench-chart, and run\n"
      "  {}",
      shell_command({"gsbench-chart", as_path(to_text(report)), "-o", as_path(to_text(folder))}, os::shell()));
}

}  // namespace gsb
