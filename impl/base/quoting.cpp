#include "impl/base/quoting.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "impl/base/text.hpp"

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
  // A terminal would not show a control character, so it could not be pasted.
  const auto by_printf = [](std::string_view bytes, char32_t /*code*/) {
    std::string octal;
    for (const char byte : bytes) octal += fmt::format("\\{:03o}", static_cast<uint8_t>(byte));
    return fmt::format(R"x('"$(printf '{}')"')x", octal);
  };
  return "'" + with_controls_replaced(replace_all(word, "'", R"('\'')"), by_printf) + "'";
}

}  // namespace

std::string shell_word(const std::string& word, os::Shell shell) {
  return shell == os::Shell::Posix ? posix_word(word) : windows_word(word, shell);
}

}  // namespace gsb
