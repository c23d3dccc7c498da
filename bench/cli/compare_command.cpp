#include "bench/cli/commands.hpp"
#include "impl/base/console.hpp"

namespace gsb {

int compare_command(const CompareOptions& options) {
  const Report before = read_report(to_path(options.before));
  const Report after = read_report(to_path(options.after));
  const Json comparison = compare_reports(before, after, {options.threshold_percent / 100, options.absolute});
  const std::string text = options.format == "json" ? dump_json(comparison, 2) + "\n"
                                                    : comparison_text(comparison, options.format == "markdown");
  if (options.output.empty() || options.output == "-") {
    console::print("{}", text);
  } else {
    refuse_overwriting_input(to_path(options.output), {options.before, options.after});
    write_file(to_path(options.output), text);
  }
  return comparison["regression"] == true ? 1 : 0;
}

}  // namespace gsb
