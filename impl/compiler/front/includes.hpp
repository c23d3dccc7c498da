// Joins one stage's files. The preprocessor says which #include and #version lines it reaches; this acts on them.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "impl/compiler/front/include_place.hpp"
#include "impl/gl/include_files.hpp"

namespace gsb::compiler {

/// Nothing unless the code is an include, in any engine's spelling, with a name.
std::optional<Include> glsl_include_in(std::string_view code, const GlslLine& origin);
bool names_built_in(const Include& include);
std::optional<FoundFile> find_glsl_include(const Include& include, const Source& source, const ReadText& read);

class Includes {
 public:
  /// With `each_once`, every file is taken to have `#pragma once`. Throws InputError, as enter() does.
  Includes(const Source& source, Stage stage, const ReadText& read, bool each_once);

  /// For the preprocessor: each #include in it names a ticket in place of a file, and each #version is a #pragma.
  [[nodiscard]] std::string first_text() const;
  /// The preprocessor has reached the #include with this ticket. Returns the file's text, likewise.
  std::string enter(size_t ticket);
  /// `preprocessed` is what became of first_text().
  [[nodiscard]] Glsl joined(const std::string& preprocessed) const;

  bool repeats_a_file = false;
  std::set<std::string> device_macros;
  std::set<std::string> tested_macros;
  std::set<std::string> defined_macros;  // by the source, or by any line
  std::set<std::string> foreign_directives;
  std::map<std::string, std::string> missing_includes;

 private:
  struct Line {
    GlslLine source;
    std::string comments{};  // all that must stay of it if its directive goes: where a comment ends and begins
    std::string target{};    // of an #include
    std::string version{};   // of a #version
    size_t entered = 0;      // the visit that it led to
  };
  struct Visit {
    size_t first_line;  // a ticket is a position in `lines_`
    size_t end_line;
    size_t depth;
    bool built_in;
  };

  void visit(const std::string& file, bool built_in, size_t depth, const std::string& from);
  void read_directive(std::string_view directive, Line& line);
  [[nodiscard]] std::optional<std::string> find_file(const Include& include);
  [[nodiscard]] std::string ticketed(size_t visit) const;
  [[nodiscard]] std::string version_line(const Line* own) const;
  void join(size_t visit, std::vector<Line>& lines) const;

  const Source& source_;
  Stage stage_;
  ReadText read_;
  IncludeReader files_;
  bool each_once_;
  bool has_section_ = false;
  Glsl defines_;
  std::vector<Line> lines_;
  std::vector<Visit> visits_;         // the source's own files first
  std::map<std::string, bool> seen_;  // whether each has `#pragma once`
};

}  // namespace gsb::compiler
