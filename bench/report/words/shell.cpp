#include "bench/report/words/shell.hpp"

#include <fmt/ranges.h>

#include <algorithm>

namespace gsb {
namespace {

bool has_only(std::string_view word, std::string_view others) {
  return std::ranges::all_of(word, [&](char c) {
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
           others.find(c) != std::string_view::npos;
  });
}

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  for (size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

// A Windows program splits its own command line, and takes backslashes before a quote for escapes.
std::string in_double_quotes(const std::string& word) {
  const size_t backslashes = word.size() - (word.find_last_not_of('\\') + 1);
  return '"' + word + std::string(backslashes, '\\') + '"';
}

// No file on Windows has a double quote in its name.
std::string windows_word(std::string word, os::Shell shell) {
  if (!word.empty() && has_only(word, "-_./\\:=,+")) return word;
  if (has_only(word, "-_./\\:=,+ ^|()<>&;*?#'[]{}@~") && !word.ends_with('\\'))
    return in_double_quotes(word);  // in both
  if (shell == os::Shell::Cmd) {
    // Even within quotes it expands %NAME%, so each sign stands outside them.
    std::string text;
    for (size_t percent = 0; (percent = word.find('%')) != std::string::npos; word.erase(0, percent + 1))
      text += in_double_quotes(word.substr(0, percent)) + "^%";
    return text + in_double_quotes(word);
  }
  // PowerShell takes typographic quotes for plain ones. Its old versions pass a last backslash on as an escape.
  for (const std::string_view quote : {"'", "\xE2\x80\x98", "\xE2\x80\x99", "\xE2\x80\x9A", "\xE2\x80\x9B"})
    word = replace_all(word, quote, fmt::format("{0}{0}", quote));
  if (word.ends_with('\\')) word.back() = '/';
  return "'" + word + "'";
}

std::string posix_word(const std::string& word) {
  if (!word.empty() && word[0] != '=' && has_only(word, "-_./:=,+")) return word;
  return "'" + replace_all(word, "'", R"('\'')") + "'";
}

}  // namespace

std::string program_name() { return os::environment("GSBENCH_COMMAND").value_or("gsbench"); }

std::string shell_command(const std::vector<std::string>& words, os::Shell shell) {
  std::vector<std::string> quoted(words.size());
  std::ranges::transform(words, quoted.begin(), [&](const std::string& word) {
    return shell == os::Shell::Posix ? posix_word(word) : windows_word(word, shell);
  });
  const bool needs_call = shell == os::Shell::PowerShell && quoted[0] != words[0];
  return fmt::format("{}{}", needs_call ? "& " : "", fmt::join(quoted, " "));
}

std::string as_path(const std::string& path) {
  return path.find_first_of(os::is_windows() ? "/\\" : "/") == std::string::npos || path.starts_with('-') ? "./" + path
                                                                                                          : path;
}

}  // namespace gsb
