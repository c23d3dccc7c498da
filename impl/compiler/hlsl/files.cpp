#include "impl/compiler/hlsl/files.hpp"

#include <algorithm>
#include <optional>

#include "impl/base/embedded.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/compiler/hlsl/glslang_hlsl.hpp"
#include "impl/compiler/hlsl/include_search.hpp"

namespace gsb::compiler::hlsl {
namespace {

class HlslFiles {
 public:
  HlslFiles(const Source& source, const ReadText& read, FilesRead& files)
      : source_(source), read_(read), reader_(read), files_(files) {}

  Glsl run(const Glsl& code) {
    Glsl all;
    const auto add = [&](const std::string& text) { all.push_back({text, loaders_file, all.size() + 1}); };
    for (const auto& [name, value] : source_.defines) add(fmt::format("#define {} {}", name, value));
    for (const std::string& name : source_.undefined) add("#undef " + name);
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
    for (std::string_view rest = output; !rest.empty(); ++number) {
      const std::string_view line = trim(take_line(rest));
      if (const size_t at = line.find("#line "); at != std::string_view::npos)
        number = std::strtoul(line.data() + at + 6, nullptr, 10) - 1;
      if (line.empty() || line.starts_with('#')) continue;
      const GlslLine& origin = lines_[std::clamp<size_t>(number, 1, lines_.size()) - 1];
      expanded.push_back({std::string(line), origin.file, origin.number});
    }
    return expanded;
  }

 private:
  struct Ticket {
    Include include;
    size_t depth;
  };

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
        files_.packs_rows = words[2] == "row_major";
      add(name.empty() ? line : directive(name, bare, code[first], depth), code[first]);
      line.clear();
      first = i + 1;
    }
    return text;
  }

  std::string directive(std::string_view name, std::string_view line, const GlslLine& origin, size_t depth) {
    if (name == "pragma" || name == "warning" || name == "line") return "";
    if (name == "else" || name == "endif") return fmt::format("#{}", name);
    if (!name.starts_with("include")) return std::string(line);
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
  return HlslFiles(source, read, files).run(code);
}

}  // namespace gsb::compiler::hlsl
