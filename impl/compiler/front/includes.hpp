// The files that one shader includes. The preprocessor says which #include lines it reaches; this puts the files there.
#pragma once

#include <map>
#include <set>

#include "impl/gl/include_files.hpp"

namespace gsb::compiler {

class Includes {
 public:
  /// With `each_once`, every file is taken to have `#pragma once`. Throws InputError, as enter() does.
  Includes(const std::string& file, ReadText read, bool each_once);

  /// The first file for the preprocessor: each #include in it names a ticket in place of a file.
  [[nodiscard]] std::string first_text() const { return ticketed(0); }
  /// The preprocessor has reached the #include with this ticket. Returns the file's text, likewise.
  std::string enter(size_t ticket);
  [[nodiscard]] Glsl joined() const;

  bool has_includes = false;
  bool repeats_a_file = false;
  std::set<std::string> device_macros;

 private:
  struct Line {
    GlslLine source;
    std::string target{};  // of an #include, with its quotes or brackets
    bool opens_comment = false;
    size_t entered = 0;  // the visit that it led to
  };
  struct Visit {
    size_t first_line;  // a ticket is a position in `lines_`
    size_t end_line;
    size_t depth;
    bool built_in;
  };

  void visit(const std::string& file, bool built_in, size_t depth, const std::string& from);
  [[nodiscard]] std::string ticketed(size_t visit) const;
  void join(size_t visit, Glsl& text) const;

  IncludeReader files_;
  bool each_once_;
  std::vector<Line> lines_;
  std::vector<Visit> visits_;
  std::map<std::string, bool> seen_;  // whether each has `#pragma once`
};

}  // namespace gsb::compiler
