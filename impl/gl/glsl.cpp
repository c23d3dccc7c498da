#include "impl/gl/glsl.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <regex>
#include <set>

#include "impl/base/embedded.hpp"
#include "impl/base/error.hpp"
#include "impl/base/files.hpp"
#include "impl/base/text.hpp"
#include "impl/gl/include_files.hpp"

namespace gsb {
namespace {

class Preprocessor {
 public:
  explicit Preprocessor(const GlslOptions& options) : options_(options), files_(options.read) {}

  void add_file(const fs::path& path, bool built_in, const std::string& from, size_t depth) {
    const std::optional<std::string> found = !built_in && options_.find ? options_.find(to_text(path)) : std::nullopt;
    const std::string file = found.value_or(to_text(path.lexically_normal()));
    if (!seen_.insert({file, built_in}).second) return;
    const std::string text = files_.read(file, built_in, depth, from);
    std::vector<Condition> conditions;
    bool in_comment = false;
    Glsl lines = glsl_lines(text, file);
    if (const auto rule = std::ranges::find(lines, "// ----", &GlslLine::text); built_in && rule != lines.end())
      lines.erase(lines.begin(), rule + 1);
    for (GlslLine& line : lines) {
      const std::string code = without_comments(line.text, in_comment);
      std::string_view rest = trim(code);
      const bool is_directive = rest.starts_with('#');
      if (is_directive) rest = trim(rest.substr(1));
      if (is_directive && resolve_condition(rest, conditions)) continue;
      if (std::ranges::any_of(conditions, [](const Condition& c) { return c.ours && !c.holds; })) continue;
      if (is_directive && rest.starts_with("include")) {
        include({trim(rest.substr(7)), line}, built_in, depth);
        if (in_comment) output.push_back({"/*", file, line.number});
      } else {
        line.text = with_words(to_ascii(std::move(line.text)));
        output.push_back(std::move(line));
      }
    }
    // Left open, either would swallow the code that follows and be reported there.
    if (in_comment) throw InputError("{}:{}: a /* comment is never closed", file, output.back().number);
    if (!conditions.empty()) throw InputError("{}:{}: an #if has no #endif", file, glsl_lines(text, file).size());
  }

  Glsl output;

 private:
  struct Condition {
    bool ours;
    bool holds;
  };

  [[nodiscard]] std::string with_words(std::string line) const {
    for (size_t at = 0; (at = line.find("GSB_", at)) != std::string::npos; ++at) {
      const size_t length = line.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ_", at) - at;
      const auto word = options_.words.find(line.substr(at, length));
      if (word != options_.words.end()) line.replace(at, length, word->second);
    }
    return line;
  }

  // Returns whether the directive is one of ours, and so is left out.
  bool resolve_condition(std::string_view directive, std::vector<Condition>& conditions) const {
    if (directive.starts_with("if")) {
      const std::string_view test = trim(directive.substr(2));
      const bool negated = test.starts_with('!');
      const auto flag = options_.flags.find(std::string(test.substr(negated ? 1 : 0)));
      const bool ours = flag != options_.flags.end();
      conditions.push_back({ours, ours && flag->second != negated});
      return ours;
    }
    if (conditions.empty() || (directive != "else" && directive != "endif")) return false;
    const bool ours = conditions.back().ours;
    conditions.back().holds = !conditions.back().holds;
    if (directive == "endif") conditions.pop_back();
    return ours;
  }

  void include(Include target, bool built_in, size_t depth) {
    if (target.angled && target.name.starts_with("generated/")) {
      const std::string name = target.name.substr(10);
      if (const auto generated = options_.generated.find(name); generated != options_.generated.end()) {
        for (const GlslLine& each : generated->second)
          output.push_back({with_words(each.text), each.file, each.number});
        return;
      }
      if (const auto chosen = options_.chosen.find(name); chosen != options_.chosen.end()) target.name = chosen->second;
    }
    add_file(target.path(), built_in || target.angled, target.from, depth + 1);
  }

  const GlslOptions& options_;
  std::set<std::pair<std::string, bool>> seen_;
  IncludeReader files_;
};

}  // namespace

std::string without_comments(std::string_view line, bool& in_comment) {
  std::string code;
  for (size_t i = 0; i < line.size(); ++i) {
    const std::string_view pair = line.substr(i, 2);
    if (!in_comment && pair == "//") break;
    if (pair == (in_comment ? "*/" : "/*")) {
      in_comment = !in_comment;
      code += ' ';
      ++i;
    } else if (!in_comment) {
      code += line[i];
    }
  }
  return code;
}

// Code that was copied from a web page has no-break spaces: two bytes in UTF-8, and the second alone in Latin-1.
std::string to_ascii(std::string line) {
  for (size_t at = 0; (at = line.find("\xC2\xA0", at)) != std::string::npos; at += 2) line.replace(at, 2, "  ");
  // In East Asian code pages a letter may end in a backslash, which would join the next line to a comment.
  if (line.size() > 1 && line.ends_with('\\') && (line[line.size() - 2] & 0x80) != 0) line.back() = '?';
  if (!is_utf8(line)) std::ranges::replace(line, '\xA0', ' ');
  for (char& c : line) c = static_cast<uint8_t>(c) < 0x7F ? c : '?';
  return line;
}

Glsl glsl_lines(std::string_view text, const std::string& file) {
  Glsl lines;
  while (!text.empty()) lines.push_back({std::string(take_line(text)), file, lines.size() + 1});
  return lines;
}

std::string glsl_text(const Glsl& source) {
  std::string text;
  for (const GlslLine& line : source) text.append(line.text).push_back('\n');
  return text;
}

std::string glsl_code(const Glsl& source) {
  std::string code;
  bool in_comment = false;
  for (const GlslLine& line : source) code.append(without_comments(line.text, in_comment)).push_back('\n');
  return code;
}

std::string place_of(const Glsl& source, const std::string& start) {
  const std::string code = glsl_code(source);
  std::string_view rest = code;
  const GlslLine* line = source.data();
  while (take_line(rest).find(start) == std::string_view::npos && !rest.empty()) ++line;
  return fmt::format("{}:{}", line->file, line->number);
}

Glsl preprocess(const std::string& file, const GlslOptions& options) {
  Preprocessor preprocessor(options);
  preprocessor.add_file(to_path(file), !options.read, "", 0);
  return std::move(preprocessor.output);
}

// `#line` with a file number is not used because drivers disagree on which number they then report.
std::string locate_messages(const std::string& log, const Glsl& source) {
  // Mesa: "0:12(3): ", NVIDIA: "0(12) : ", AMD, Intel and glslang: "ERROR: 0:12: ".
  static const std::regex place(R"(^(ERROR: |WARNING: )?0[:(](\d{1,8})(?:\(\d+\)|\) ?)?: ?)");
  // What follows the place. NVIDIA's has a number: "warning C7555: ".
  static const std::regex warning(R"(^(preprocessor )?warning( \w+)?:)", std::regex::icase);
  std::vector<std::string> own;
  std::vector<std::string> others;
  std::set<size_t> reported;  // a line's further errors follow from its first
  for (std::string_view rest = trim(log); !rest.empty();) {
    const std::string line(take_line(rest).substr(0, 500));
    std::smatch match;
    const size_t number = std::regex_search(line, match, place) ? std::stoul(match[2]) : 0;
    if (std::regex_search(line, warning) || (number > 0 && std::regex_search(match.suffix().str(), warning))) continue;
    if (number < 1 || number > source.size()) {
      others.push_back(line);
    } else if (reported.insert(number).second) {
      const GlslLine& origin = source[number - 1];
      const bool ours = origin.file.starts_with('<') || embedded_files().contains(origin.file);
      (ours ? others : own)
          .push_back(
              fmt::format("{}:{}: {}{}", origin.file, origin.number, lower(match[1].str()), match.suffix().str()));
    }
  }
  // Errors in gsbench's own files then only follow from the author's.
  std::vector<std::string>& lines = own.empty() ? others : own;
  lines.resize(std::min<size_t>(lines.size(), 6));
  return fmt::format("{}", fmt::join(lines, "\n"));
}

bool mentions(const Glsl& source, const std::string& word) {
  const std::string code = glsl_code(source);
  const std::vector<std::string_view> words = words_in(code);
  return std::ranges::count(words, word) > 0;
}

}  // namespace gsb
