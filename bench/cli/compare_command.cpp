#include "bench/cli/commands.hpp"
#include "bench/run/outputs.hpp"
#include "impl/base/console.hpp"
#include "impl/base/seal.hpp"

namespace gsb {

int compare_command(const CompareOptions& options) {
  const bool prints = options.output.empty() || options.output == "-";
  if (!prints) OutputGuard{{options.before, options.after}, options.force}.require_replaceable(to_path(options.output));
  const Report before = read_report(to_path(options.before));
  const Report after = read_report(to_path(options.after));
  const Json comparison = compare_reports(before, after, {options.threshold_percent / 100, options.absolute});
  const std::string text = options.format == "json" ? dump_json(comparison, 2) + "\n"
                                                    : comparison_text(comparison, options.format == "markdown");
  if (prints) {
    console::print("{}", text);
  } else {
    const std::map<std::string, FileFormat> formats{
        {"json", FileFormat::JsonObject}, {"markdown", FileFormat::Markdown}, {"text", FileFormat::Text}};
    write_file(to_path(options.output), sealed(text, formats.at(options.format)));
  }
  return comparison["regression"] == true ? 1 : 0;
}

}  // namespace gsb
