// GLSL text that remembers which file and line each of its lines came from.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gsb {

struct GlslLine {
  std::string text;
  std::string file;
  size_t number = 0;
};

using Glsl = std::vector<GlslLine>;

/// `text` as lines of `file`, unprocessed.
Glsl glsl_lines(std::string_view text, const std::string& file);

std::string glsl_text(const Glsl& source);

/// `source` with its comments blanked.
std::string glsl_code(const Glsl& source);

/// Whether that word stands in the code, outside comments.
bool mentions(const Glsl& source, const std::string& word);

/// `in_comment` carries an open block comment from line to line.
std::string without_comments(std::string_view line, bool& in_comment);

/// Some drivers refuse other characters even in comments. A no-break space comes with code pasted from the web.
std::string to_ascii(std::string line);

/// "FILE:LINE" of the first code that has `start` in it; or else of the last line.
std::string place_of(const Glsl& source, const std::string& start);

/// Returns a file's decoded text, or throws InputError.
using ReadText = std::function<std::string(const std::string& file)>;

struct GlslOptions {
  /// Without it only built-in files can be included.
  ReadText read;
  /// The file that a path stands for, if there is one. Without it, that is told from the path alone.
  std::function<std::optional<std::string>(const std::string& path)> find;
  /// What `#include <generated/NAME>` stands for.
  std::map<std::string, Glsl> generated;
  /// `#if NAME` and `#if !NAME` are resolved for these, so that the shader shows only the code in use.
  std::map<std::string, bool> flags;
  /// What `#include <generated/NAME>` stands for, as a built-in file.
  std::map<std::string, std::string> chosen;
  /// Written in place of these words, which begin with GSB_.
  std::map<std::string, std::string> words;
};

/// Expands `#include "relative"` and `#include <built-in>` (a path below shaders/), each file once, and gives ASCII.
/// A built-in file's lines up to "// ----" describe the file, and are left out.
/// `file` is built in when it starts with "shaders/" and there is no `read`.
Glsl preprocess(const std::string& file, const GlslOptions& options);

/// A compiler's log with its line numbers turned into "file:line": a few errors, and only the author's if there are
/// any.
std::string locate_messages(const std::string& log, const Glsl& source);

}  // namespace gsb
