#include "impl/compiler/front/watch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <regex>

#include "impl/base/text.hpp"
#include "impl/compiler/front/upgrade.hpp"

namespace gsb::compiler {
namespace {

// Where the parenthesis opens, its own semicolons, and where it closes.
std::vector<size_t> header_marks(const std::string& code, size_t from) {
  std::vector<size_t> marks;
  int depth = 0;
  for (size_t at = from; at < code.size() && (marks.empty() || depth > 0); ++at) {
    depth += code[at] == '(' ? 1 : (code[at] == ')' ? -1 : 0);
    if ((depth == 1 && (code[at] == ';' || code[at] == '(')) || (depth == 0 && code[at] == ')')) marks.push_back(at);
  }
  return marks;
}

bool counts_to_a_number(const std::string& header) {
  static const std::regex counted(R"([^;]*;\s*(\w+)\s*<=?\s*\d+u?\s*;\s*(\+\+\s*\1|\1\s*\+\+)\s*)");
  return header.size() < 200 && std::regex_match(header, counted);
}

}  // namespace

std::string watched_test(const std::string& line) {
  const size_t end = std::min(line.find(") && gsb_goes_on"), line.size());
  size_t first = end;
  for (int depth = 0; first > 0 && (depth += line[first - 1] == ')' ? 1 : (line[first - 1] == '(' ? -1 : 0)) >= 0;)
    --first;
  return std::string(trim(std::string_view(line).substr(first, end - first)));
}

Glsl with_loops_watched(const Glsl& upgraded, Stage stage) {
  const std::string code = glsl_text(upgraded);
  std::string watched;
  size_t copied = 0;
  for (const std::string_view word : words_in(code)) {
    if (word != "for" && word != "while") continue;
    const std::vector<size_t> marks = header_marks(code, static_cast<size_t>(word.data() - code.data()));
    if (marks.size() != (word == "for" ? 4U : 2U) || marks[0] < copied ||
        counts_to_a_number(code.substr(marks[0] + 1, marks.back() - marks[0] - 1)))
      continue;
    const size_t first = marks[marks.size() / 2 - 1] + 1;
    const size_t end = marks[marks.size() / 2];
    const std::string test = code.substr(first, end - first);
    watched += fmt::format("{}({}{}) && gsb_goes_on(__LINE__)", code.substr(copied, first - copied), test,
                           trim(test).empty() ? "true" : "");
    copied = end;
  }
  if (copied == 0) return {};
  Glsl text = with_text(upgraded, watched + code.substr(copied));
  // Once one invocation has given up, the others soon do; and once all have taken too long, no more begin. A
  // fragment that only helps with derivatives may not see the block at all.
  const Glsl watcher = glsl_lines(
      fmt::format("layout(std430, binding = {1}) coherent buffer {0} {{ uint gsb_endless; uint gsb_spent; }};\n"
                  "uint gsb_turns = 0u;\n"
                  "bool gsb_goes_on(int line) {{\n"
                  "  if (gsb_turns == 0u && (gsb_endless != 0u || gsb_spent > {4}u)) gsb_turns = {2}u;\n"
                  "  if (++gsb_turns == {2}u) gsb_endless = uint(4 * line + {3});\n"
                  "  if (gsb_turns % 256u == 0u) {{\n"
                  "    {5}\n"
                  "    if (gsb_endless != 0u) gsb_turns = {2}u;\n"
                  "  }}\n"
                  "  return gsb_turns < {2}u;\n"
                  "}}\n",
                  watch_block, watch_binding, most_turns, static_cast<int>(stage), most_fragment_turns,
                  stage == Stage::Fragment ? "atomicAdd(gsb_spent, 256u); if (gl_HelperInvocation) return false;" : ""),
      "<the watch on loops>");
  const auto is_code = [](const GlslLine& line) { return !trim(line.text).starts_with('#'); };
  text.insert(std::ranges::find_if(text, is_code), watcher.begin(), watcher.end());
  return text;
}

}  // namespace gsb::compiler
