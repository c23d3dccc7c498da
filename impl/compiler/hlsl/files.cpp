#include "impl/compiler/hlsl/files.hpp"

#include <algorithm>
#include <limits>
#include <optional>

#include "impl/base/embedded.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/hlsl/glslang_hlsl.hpp"
#include "impl/compiler/hlsl/include_search.hpp"
#include "impl/compiler/hlsl/typed/lexer.hpp"

namespace gsb::compiler::hlsl {
namespace {

// glslang's preprocessor refuses a macro's empty argument, so this word stands for it, and is taken out afterwards.
// A macro without parameters gets it as one, so it need not be known which names are macros.
constexpr std::string_view no_argument = "hlsl_no_argument";
// What is left of a #pragma pack_matrix that no #if has skipped, with its order after it.
constexpr std::string_view packing_mark = "hlsl_pack_matrix";

// `last` is the character of code before the line.
std::string with_empty_arguments_marked(std::string_view line, char& last) {
  std::string marked;
  for (const char c : line) {
    if ((last == '(' || last == ',') && (c == ')' || c == ',')) marked += no_argument;
    if (c > ' ') last = c;
    marked += c;
  }
  return marked;
}

// glslang's preprocessor refuses an integer of more than 32 bits, such as the 4294967296 that a hash is divided by.
std::string with_wide_integers_real(const std::string& original) {
  std::string line = original;
  const std::vector<std::string_view> words = words_in(original);
  for (auto word = words.rbegin(); word != words.rend(); ++word) {
    const auto at = static_cast<size_t>(word->data() - original.data());
    const uint64_t number = typed::parse_integer(*word).value_or(0);
    const bool is_part_of_real = (at > 0 && original[at - 1] == '.') || original[at + word->size()] == '.';
    if (number > std::numeric_limits<uint32_t>::max() && !is_part_of_real)
      line.replace(at, word->size(), fmt::format("{}.0", number));
  }
  return line;
}

std::string acceptable(std::string_view line, char& last) {
  return with_wide_integers_real(with_empty_arguments_marked(line, last));
}

std::string without_marks(std::string_view marked) {
  std::string text(marked);
  for (size_t at = 0; (at = text.find(no_argument, at)) != std::string::npos;) text.erase(at, no_argument.size());
  return text;
}

class HlslFiles {
 public:
  HlslFiles(const Source& source, const ReadText& read, FilesRead& files)
      : source_(source), read_(read), reader_(read), files_(files) {}

  Glsl run(const Glsl& code, const std::map<std::string, std::string>& aliases) {
    Glsl all;
    const auto add = [&](const std::string& text) { all.push_back({text, loaders_file, all.size() + 1}); };
    for (const auto& [name, value] : source_.defines) add(fmt::format("#define {} {}", name, value));
    for (const std::string& name : source_.undefined) add("#undef " + name);
    for (const auto& [name, value] : aliases) add(fmt::format("#define {} {}", name, value));
    for (const std::string& line : source_.preamble) add(line);
    const std::string prelude = "shaders/hlsl/prelude.hlsl";
    for (const Glsl& part : {glsl_lines(embedded_files().at(prelude), prelude), code})
      all.insert(all.end(), part.begin(), part.end());
    std::string errors;
    const std::string output = preprocess_hlsl(
        ticketed(all, 0), [&](const std::string& ticket) { return enter(std::stoul(ticket)); }, errors);
    if (!errors.empty()) throw InputError("{}", locate_messages(in_one_file(errors), lines_));
    Glsl expanded;
    size_t number = 1;
    bool packs_rows = false;
    for (std::string_view rest = output; !rest.empty(); ++number) {
      const std::string_view line = trim(take_line(rest));
      if (const size_t at = line.find("#line "); at != std::string_view::npos)
        number = std::strtoul(line.data() + at + 6, nullptr, 10) - 1;
      if (line.empty() || line.starts_with('#')) continue;
      const GlslLine& origin = lines_[std::clamp<size_t>(number, 1, lines_.size()) - 1];
      if (line.starts_with(packing_mark)) {
        files_.packs_rows = packs_rows = line.ends_with("row_major");
        continue;
      }
      if (packs_rows) files_.row_major_lines.emplace(origin.file, origin.number);
      note_pasted_macros(line);
      expanded.push_back({without_marks(line), origin.file, origin.number});
    }
    return expanded;
  }

  /// The macros that were not expanded, since an empty argument was pasted to their names; by those longer names.
  std::map<std::string, std::string> pasted_macros;

 private:
  struct Ticket {
    Include include;
    size_t depth;
  };

  void note_pasted_macros(std::string_view line) {
    if (line.find(no_argument) == std::string_view::npos) return;
    for (const std::string_view word : words_in(line)) {
      const std::string bare = without_marks(word);
      if (bare != word && (files_.defined_macros.contains(bare) || source_.defines.contains(bare)))
        pasted_macros.emplace(word, bare);
    }
  }

  // The lines are numbered through all files, so a message needs no file's ticket.
  static std::string in_one_file(std::string_view errors) {
    std::string text;
    while (!errors.empty()) {
      const std::string_view line = take_line(errors);
      if (line.starts_with("ERROR: ") && line.find(':', 7) != std::string_view::npos)
        text += fmt::format("ERROR: 0{}\n", line.substr(line.find(':', 7)));
    }
    return text;
  }

  // Each #include names a ticket, and the lines are numbered as in `lines_`.
  std::string ticketed(const Glsl& code, size_t depth) {
    std::string text = fmt::format("#line {}\n", lines_.size() + 1);
    const auto add = [&](const std::string& line, const GlslLine& origin) {
      lines_.push_back({"", origin.file, origin.number});
      text += line + "\n";
    };
    bool in_comment = false;
    char last = ' ';
    std::string line;
    for (size_t i = 0, first = 0; i < code.size(); ++i) {
      line += to_ascii(code_of_line(code[i].text, in_comment));
      if (const std::string_view bare = trim(line); bare.ends_with('\\') && i + 1 < code.size()) {
        line.resize(line.rfind('\\'));
        continue;
      }
      const std::string_view bare = trim(line);
      const std::vector<std::string_view> words = words_in(bare);
      const std::string_view name = bare.starts_with('#') && !words.empty() ? words[0] : "";
      note_macros(name, words, code[first].file);
      // Microsoft's compiler only warns of a macro that is defined again.
      if (name == "define" && words.size() > 1) add(fmt::format("#undef {}", words[1]), code[first]);
      if (name == "pragma" && words.size() > 1 && words[1] == "once") once_.insert(code[first].file);
      if (name == "pragma" && words.size() > 2 && words[1] == "pack_matrix")
        add(fmt::format("{} {}", packing_mark, words[2]), code[first]);
      add(name.empty() ? acceptable(line, last) : directive(name, bare, code[first], depth), code[first]);
      line.clear();
      first = i + 1;
    }
    return text;
  }

  std::string directive(std::string_view name, std::string_view line, const GlslLine& origin, size_t depth) {
    if (name == "pragma" || name == "warning" || name == "line") return "";
    if (name == "else" || name == "endif") return fmt::format("#{}", name);
    // An empty macro may be passed on as an argument.
    if (name == "define" && words_in(line).size() == 2 && line.ends_with(words_in(line)[1]))
      return fmt::format("{} {}", line, no_argument);
    if (char last = ' '; !name.starts_with("include"))
      return name == "error" ? std::string(line) : acceptable(line, last);
    const std::optional<Include> include = include_in(line, origin);
    if (!include) return "#error expected a file's name in quotes";
    tickets_.push_back({*include, depth + 1});
    return fmt::format("#include \"{}\"", tickets_.size() - 1);
  }

  void note_macros(std::string_view name, const std::vector<std::string_view>& words, const std::string& file) {
    if (name == "define" && words.size() > 1) files_.defined_macros.emplace(words[1]);
    if ((!name.starts_with("if") && name != "elif") || embedded_files().contains(file)) return;
    for (const std::string_view word : words) {
      if (word != name && word != "defined" && word[0] > '9') files_.tested_macros.emplace(word);
    }
  }

  std::string enter(size_t number) {
    const Ticket ticket = tickets_.at(number);
    const Include& include = ticket.include;
    if (source_.absent.contains(include.name)) return "\n";
    const std::optional<FoundFile> found = find_include(include, source_, read_);
    if (!found) {
      const std::string error = fmt::format("{}{}: no such file", include.from, include.name);
      if (!source_.skips_missing) throw InputError("{}", error);
      files_.missing.try_emplace(include.name, error);
      return "\n";
    }
    const std::string& file = found->file;
    const bool built_in = embedded_files().contains(file);
    if (built_in && !embedded_files().contains(include.includer)) files_.stood_in.insert(include.name);
    if (once_.contains(file)) return "\n";
    if (built_in) once_.insert(file);
    return ticketed(glsl_lines(reader_.read(file, built_in, ticket.depth, include.from), file), ticket.depth);
  }

  const Source& source_;
  ReadText read_;
  IncludeReader reader_;
  FilesRead& files_;
  Glsl lines_;
  std::vector<Ticket> tickets_;
  std::set<std::string> once_;
};

}  // namespace

Glsl preprocess_stage(const Glsl& code, const Source& source, const ReadText& read, FilesRead& files) {
  HlslFiles first(source, read, files);
  Glsl text = first.run(code, {});
  return first.pasted_macros.empty() ? text : HlslFiles(source, read, files).run(code, first.pasted_macros);
}

}  // namespace gsb::compiler::hlsl
