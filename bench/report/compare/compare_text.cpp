#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bench/report/compare/compare.hpp"
#include "bench/report/words/table.hpp"
#include "impl/base/text.hpp"

namespace gsb {
namespace {

std::string percent_change(const Json& ratio) { return fmt::format("{:+.1f}%", 100 * (ratio.get<double>() - 1)); }

std::string as_plain_text(const std::string& text, bool markdown) {
  return markdown ? markdown_text(text) : one_line(text);
}

TextRows changed_cases(const Json& comparison, bool markdown) {
  TextRows rows{
      {"outcome", "case", "old ms", "new ms", comparison["mode"] == "absolute" ? "time" : "time against the others"}};
  for (const char* outcome :
       {"began to fail", "regressed", "improved", "no longer fails", "unclear", "appeared", "vanished"}) {
    for (const Json& entry : comparison["cases"]) {
      if (entry["outcome"] != outcome) continue;
      std::string detail = as_plain_text(entry.value("reason", ""), markdown);
      if (entry.contains("change")) {
        const Json& change = entry["change"];
        detail = fmt::format("{} ({} to {})", percent_change(change["value"]), percent_change(change["range"][0]),
                             percent_change(change["range"][1]));
      }
      const auto time = [&](const char* key) {
        return entry.contains(key) ? fmt::format("{:.4g}", entry[key].get<double>()) : "-";
      };
      rows.push_back({outcome, as_plain_text(entry["name"], markdown), time("old_ms"), time("new_ms"), detail});
    }
  }
  return rows;
}

}  // namespace

std::string comparison_text(const Json& comparison, bool markdown) {
  std::vector<std::string> facts;
  for (const auto& [side, key] : {std::pair{"Old", "old_device"}, std::pair{"New", "new_device"}}) {
    facts.push_back(fmt::format("{}: {}, OpenGL {}", side, comparison[key].value("renderer", ""),
                                comparison[key].value("version", "")));
  }
  if (!comparison["common_shift"].is_null()) {
    facts.push_back(fmt::format("Common shift of all times: {}{}", percent_change(comparison["common_shift"]),
                                comparison["mode"] == "absolute" ? "" : " (not judged; --absolute judges it)"));
  }
  if (!comparison["scatter"].is_null())
    facts.push_back(
        fmt::format("Scatter of the cases about it: {:.1f}%", 100 * (comparison["scatter"].get<double>() - 1)));
  for (const Json& note : comparison["notes"]) facts.push_back("Note: " + note.get<std::string>());
  std::string text;
  for (const std::string& fact : facts) text += (markdown ? "- " : "") + as_plain_text(fact, markdown) + "\n";

  TextRows rows = changed_cases(comparison, markdown);
  if (rows.size() > 1 && !markdown) text += "\n" + align_columns(rows, "");
  if (rows.size() > 1 && markdown) {
    rows.insert(rows.begin() + 1, std::vector<std::string>(rows[0].size(), "---"));
    text += "\n";
    for (const auto& row : rows) text += fmt::format("| {} |\n", fmt::join(row, " | "));
  }
  std::vector<std::string> counts;
  for (const auto& [outcome, count] : comparison["counts"].items()) counts.push_back(count.dump() + " " + outcome);
  return text + fmt::format("\n{} at a threshold of {:g}%: {}.\n",
                            comparison["regression"] == true ? "REGRESSION" : "No regression",
                            100 * comparison["threshold"].get<double>(),
                            counts.empty() ? "no timed cases" : fmt::format("{}", fmt::join(counts, ", ")));
}

}  // namespace gsb
