#include "impl/compiler/front/includes.hpp"

#include <algorithm>
#include <set>

#include "impl/base/embedded.hpp"
#include "impl/base/error.hpp"
#include "impl/base/files.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/front/sections.hpp"

namespace gsb::compiler {
namespace {

constexpr std::string_view version_pragma = "#pragma gsb_version_";

// GLSL leaves the names that begin so to the driver.
bool is_reserved(std::string_view word) { return word.starts_with("GL_") || word.starts_with("__"); }

std::string_view take_name(std::string_view& rest) {
  const std::vector<std::string_view> words = words_in(rest);
  if (words.empty() || words[0].data() != rest.data()) return {};
  rest = trim(rest.substr(words[0].size()));
  return words[0];
}

bool is_of_glsl(std::string_view directive) {
  static const std::set<std::string_view> all{"",     "define", "undef", "if",     "ifdef",     "ifndef",  "else",
                                              "elif", "endif",  "error", "pragma", "extension", "version", "line"};
  return all.contains(directive);
}

// An engine may put its own name in front, as in "#stk_include".
bool is_include(std::string_view directive) {
  return directive.ends_with("include") || directive.ends_with("import") || directive == "insert";
}

// Engines write the name bare, in brackets or in either quotes, and some end it with a semicolon.
std::string as_include_target(std::string_view rest) {
  const size_t first = rest.find_first_not_of("(\"'< ");
  if (first == std::string_view::npos) return "?";
  const std::string_view name = trim(rest.substr(first, rest.find_first_of("\"'>;", first) - first));
  if (rest.starts_with('<')) return fmt::format("<{}>", name);
  return fmt::format("\"{}\"", rest.starts_with('(') && name.ends_with(')') ? name.substr(0, name.size() - 1) : name);
}

// Takes the directive's name from what follows the #. `#pragma include` and `##` are called "include".
std::string take_directive(std::string_view& directive) {
  std::string name = lower(take_name(directive));
  if (std::string_view rest = directive; name == "pragma" && is_include(lower(take_name(rest))))
    std::tie(name, directive) = std::pair("include", rest);
  if (name.empty() && directive.starts_with('#')) std::tie(name, directive) = std::pair("include", directive.substr(1));
  return name;
}

// ":system:shaders/a.glsl" and "$ROOT/a.glsl" begin with an engine's name for a folder.
std::vector<IncludePlace> places_for(const Include& include, const Source& source) {
  const bool has_handle = include.name.find_first_of(":$@") == 0;
  const fs::path name = to_path(has_handle ? include.name.substr(include.name.find('/') + 1) : include.name);
  std::vector<IncludePlace> places{{to_path(include.includer).parent_path(), name}};
  for (const std::string& folder : source.include_folders) places.push_back({to_path(folder), name.relative_path()});
  places.push_back({to_path(source.files.back()).parent_path(), name.relative_path()});
  return places;
}

}  // namespace

std::optional<Include> glsl_include_in(std::string_view code, const GlslLine& origin) {
  if (!trim(code).starts_with('#')) return std::nullopt;
  std::string_view directive = trim(trim(code).substr(1));
  if (!is_include(take_directive(directive))) return std::nullopt;
  const std::string target = as_include_target(directive);
  return target.size() > 2 ? std::optional(Include(target, origin)) : std::nullopt;
}

bool names_built_in(const Include& include) { return include.angled && embedded_files().contains(include.file()); }

std::optional<FoundFile> find_glsl_include(const Include& include, const Source& source, const ReadText& read) {
  for (const Spelling spelling : {Spelling::Exact, Spelling::AnyCase}) {
    for (const char* ending : {"", ".glsl"}) {
      for (IncludePlace& place : places_for(include, source)) {
        place.name += ending;
        if (std::optional<FoundFile> found = file_at(place, spelling, source, read)) return found;
      }
    }
  }
  return std::nullopt;
}

Includes::Includes(const Source& source, Stage stage, const ReadText& read, bool each_once)
    : source_(source), stage_(stage), read_(read), files_(read), each_once_(each_once) {
  for (const auto& [name, value] : source.defines) {
    defines_.push_back({fmt::format("#define {} {}", name, value), loaders_file, defines_.size() + 1});
    defined_macros.insert(name.substr(0, name.find('(')));
  }
  if (!source.entry.empty()) defines_.push_back({"#define main gsb_other_main", loaders_file, defines_.size() + 1});
  for (const std::string& line : source.preamble)
    defines_.push_back({to_ascii(line), loaders_file, defines_.size() + 1});
  for (const std::string& file : source.files) visit(to_text(to_path(file).lexically_normal()), false, 0, "");
  if (!source.section.empty() && !has_section_)
    throw InputError("{}: it has no section called '{}'", source.files.back(), source.section);
  if (source.entry.empty()) return;
  for (const std::string& text : {std::string("#undef main"), fmt::format("void main() {{ {}(); }}", source.entry)})
    lines_.push_back({{text, source.files.back(), 1}});
  visits_.back().end_line = lines_.size();
}

void Includes::visit(const std::string& file, bool built_in, size_t depth, const std::string& from) {
  Glsl text = glsl_lines(files_.read(file, built_in, depth, from), file);
  has_section_ |= keep_section(text, stage_, source_.section);
  seen_[file] = each_once_ || built_in;
  const size_t first = lines_.size();
  bool in_comment = false;
  for (GlslLine& source : text) {
    const bool began_in_comment = in_comment;
    const bool is_continued = lines_.size() > first && lines_.back().source.text.ends_with('\\');
    const std::string code = without_comments(source.text, in_comment);
    Line& line = lines_.emplace_back(Line{{to_ascii(std::move(source.text)), file, source.number},
                                          std::string(began_in_comment ? "*/ " : "") + (in_comment ? "/*" : "")});
    if (!is_continued && trim(code).starts_with('#')) read_directive(trim(trim(code).substr(1)), line);
  }
  if (in_comment) throw InputError("{}:{}: a /* comment is never closed", file, lines_.back().source.number);
  visits_.push_back({first, lines_.size(), depth, built_in});
}

void Includes::read_directive(std::string_view directive, Line& line) {
  const std::string name = take_directive(directive);
  if (name == "pragma" && directive == "once") seen_[line.source.file] = true;
  if (is_include(name)) line.target = as_include_target(directive);
  const bool is_ignored = source_.ignored.contains(name);
  if (!is_ignored && line.target.empty() && !is_of_glsl(name)) foreign_directives.insert(name);
  if (name == "version") line.version = directive.empty() ? "?" : directive;
  // The driver is not asked to include anything, and gsbench keeps its own count of lines.
  if (is_ignored || name == "line" || (name == "extension" && directive.find("_include") != std::string_view::npos))
    line.source.text = line.comments;
  if (name == "extension" || name == "version" || !line.target.empty()) return;
  const std::vector<std::string_view> words = words_in(directive);
  if (name == "define" && !words.empty()) defined_macros.emplace(words[0]);
  for (const std::string_view word : words) {
    if (word == "__LINE__" || word == "__FILE__" || word == "__VERSION__" || word == "defined" || word[0] <= '9')
      continue;
    if (is_reserved(word)) device_macros.emplace(word);
    if (!is_reserved(word) && (name.starts_with("if") || name == "elif")) tested_macros.emplace(word);
  }
}

// If it is nowhere, the first place: reading that gives the error. Or nothing, if such a file is to be skipped.
std::optional<std::string> Includes::find_file(const Include& include) {
  if (source_.absent.contains(include.name)) return std::nullopt;
  if (const std::optional<FoundFile> found = find_glsl_include(include, source_, read_)) return found->file;
  const IncludePlace first = places_for(include, source_)[0];
  if (!source_.skips_missing) return to_text((first.folder / first.name).lexically_normal());
  missing_includes.try_emplace(include.name, fmt::format("{}{}: no such file", include.from, include.name));
  return std::nullopt;
}

std::string Includes::enter(size_t ticket) {
  const Visit outer = *std::ranges::find_if(visits_, [&](const Visit& each) { return ticket < each.end_line; });
  const Include target(lines_.at(ticket).target, lines_.at(ticket).source);
  const bool built_in = outer.built_in || names_built_in(target);
  const std::optional<std::string> found = built_in ? target.file() : find_file(target);
  if (!found) return "\n";
  const std::string& file = *found;
  if (seen_.contains(file) && seen_[file]) return "\n";
  repeats_a_file |= seen_.contains(file);
  visit(file, built_in, outer.depth + 1, target.from);
  lines_[ticket].entered = visits_.size() - 1;
  return ticketed(visits_.size() - 1);
}

std::string Includes::ticketed(size_t visit) const {
  std::string text;
  for (size_t i = visits_[visit].first_line; i < visits_[visit].end_line; ++i) {
    const Line& line = lines_[i];
    if (line.target.empty() && line.version.empty()) {
      text += line.source.text + "\n";
    } else {
      text +=
          fmt::format("{}\n{}\n{}\n", line.comments.starts_with('*') ? "*/" : "",
                      line.version.empty() ? fmt::format("#include \"{}\"", i) : fmt::format("{}{}", version_pragma, i),
                      line.comments.ends_with('*') ? "/*" : "");
    }
  }
  return text;
}

// A word in place of the number is one that the loader would replace.
std::string Includes::version_line(const Line* own) const {
  if (!source_.version.empty()) return "#version " + source_.version;
  return "#version " + (own != nullptr && own->version[0] >= '1' && own->version[0] <= '9' ? own->version : "450 core");
}

std::string Includes::first_text() const {
  const auto first = std::ranges::find_if(lines_, [](const Line& line) { return !line.version.empty(); });
  std::string text = version_line(first != lines_.end() ? &*first : nullptr) + "\n" + glsl_text(defines_);
  for (size_t visit = 0; visit < source_.files.size(); ++visit) text += ticketed(visit);
  return text;
}

void Includes::join(size_t visit, std::vector<Line>& lines) const {
  for (size_t i = visits_[visit].first_line; i < visits_[visit].end_line; ++i) {
    const Line& line = lines_[i];
    const auto add = [&](const char* text) { lines.push_back({{text, line.source.file, line.source.number}}); };
    if (line.target.empty()) {
      lines.push_back(line);
      continue;
    }
    if (line.comments.starts_with('*')) add("*/");
    if (line.entered != 0) join(line.entered, lines);
    if (line.comments.ends_with('*')) add("/*");
  }
}

// A #version line that begins the code stays as it is, so that the driver gets an ordinary file unchanged.
Glsl Includes::joined(const std::string& preprocessed) const {
  const size_t pragma = preprocessed.find(version_pragma);
  const size_t ticket = pragma == std::string::npos
                            ? lines_.size()
                            : std::strtoul(preprocessed.c_str() + pragma + version_pragma.size(), nullptr, 10);
  const Line* own = ticket < lines_.size() ? &lines_[ticket] : nullptr;
  const std::string version = version_line(own);
  std::vector<Line> lines;
  for (size_t visit = 0; visit < source_.files.size(); ++visit) join(visit, lines);
  Glsl text;
  size_t head = 0;  // the lines up to the version
  for (const Line& line : lines) {
    const bool stays =
        head == 0 && line.comments.empty() && version == "#version " + line.version && trim(glsl_code(text)).empty();
    text.push_back(line.source);
    if (stays) head = text.size();
    if (!stays && !line.version.empty()) text.back().text = line.comments;
  }
  if (head == 0) text.insert(text.begin() + static_cast<ptrdiff_t>(head++), {version, source_.files.back(), 1});
  text.insert(text.begin() + static_cast<ptrdiff_t>(head), defines_.begin(), defines_.end());
  return text;
}

}  // namespace gsb::compiler
