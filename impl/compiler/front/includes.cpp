#include "impl/compiler/front/includes.hpp"

#include <algorithm>
#include <set>

#include "impl/base/error.hpp"
#include "impl/base/files.hpp"
#include "impl/base/text.hpp"

namespace gsb::compiler {
namespace {

// GLSL leaves the names that begin so to the driver.
void note_device_macros(std::string_view code, std::set<std::string>& macros) {
  for (const std::string_view word : words_in(code)) {
    const bool standard = word == "__LINE__" || word == "__FILE__" || word == "__VERSION__";
    if (!standard && (word.starts_with("GL_") || word.starts_with("__"))) macros.emplace(word);
  }
}

}  // namespace

Includes::Includes(const std::string& file, ReadText read, bool each_once)
    : files_(std::move(read)), each_once_(each_once) {
  visit(to_text(to_path(file).lexically_normal()), false, 0, "");
}

void Includes::visit(const std::string& file, bool built_in, size_t depth, const std::string& from) {
  const std::string text = files_.read(file, built_in, depth, from);
  seen_[file] = each_once_ || built_in;
  const size_t first = lines_.size();
  bool in_comment = false;
  for (GlslLine& source : glsl_lines(text, file)) {
    const std::string code = without_comments(source.text, in_comment);
    Line& line = lines_.emplace_back(Line{{to_ascii(std::move(source.text)), file, source.number}, "", in_comment});
    std::string_view rest = trim(code);
    if (!rest.starts_with('#')) continue;
    rest = trim(rest.substr(1));
    if (rest.starts_with("include")) line.target = std::string(trim(rest.substr(7))) + ' ';
    has_includes |= !line.target.empty();
    const std::string_view directive = take_word(rest);
    if (directive != "extension") note_device_macros(code, device_macros);
    if (directive == "pragma" && trim(rest) == "once") seen_[file] = true;
    // The driver is not asked to include anything, and gsbench keeps its own count of lines.
    if (directive == "line" || (directive == "extension" && rest.find("_include") != std::string_view::npos))
      line.source.text = in_comment ? "/*" : "";
  }
  if (in_comment) throw InputError("{}:{}: a /* comment is never closed", file, lines_.back().source.number);
  visits_.push_back({first, lines_.size(), depth, built_in});
}

std::string Includes::enter(size_t ticket) {
  const Visit outer = *std::ranges::find_if(visits_, [&](const Visit& each) { return ticket < each.end_line; });
  const Include target(trim(lines_.at(ticket).target), lines_.at(ticket).source);
  const std::string file = target.file();
  if (seen_.contains(file) && seen_[file]) return "\n";
  repeats_a_file |= seen_.contains(file);
  visit(file, target.angled || outer.built_in, outer.depth + 1, target.from);
  lines_[ticket].entered = visits_.size() - 1;
  return ticketed(visits_.size() - 1);
}

std::string Includes::ticketed(size_t visit) const {
  std::string text;
  for (size_t i = visits_[visit].first_line; i < visits_[visit].end_line; ++i) {
    const Line& line = lines_[i];
    text +=
        line.target.empty() ? line.source.text : fmt::format("#include \"{}\"{}", i, line.opens_comment ? "\n/*" : "");
    text += '\n';
  }
  return text;
}

void Includes::join(size_t visit, Glsl& text) const {
  for (size_t i = visits_[visit].first_line; i < visits_[visit].end_line; ++i) {
    const Line& line = lines_[i];
    if (line.target.empty()) text.push_back(line.source);
    if (line.entered != 0) join(line.entered, text);
    if (!line.target.empty() && line.opens_comment) text.push_back({"/*", line.source.file, line.source.number});
  }
}

Glsl Includes::joined() const {
  Glsl text;
  join(0, text);
  return text;
}

}  // namespace gsb::compiler
