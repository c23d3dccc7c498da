// Turns the bytes of a user's text file into text, and small string helpers that ignore the locale.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gsb {

/// The text with "\n" line ends and no byte-order mark. UTF-16 and UTF-32 need their mark, and become UTF-8. All other
/// bytes stay as they are, so the result is UTF-8 only if the file was: what shows it or puts it in JSON makes it
/// valid. Throws InputError, naming `file`, when the bytes are not text.
std::string decode_text(std::string_view bytes, const std::string& file);

/// Without the zero bytes or the end-of-file mark that some programs write after the last line.
std::string_view without_padding(std::string_view text);

bool is_utf8(std::string_view text);

/// What stands for bytes that are not UTF-8.
constexpr std::string_view replacement_character = "\xEF\xBF\xBD";

/// `text` with each invalid UTF-8 sequence replaced, so that it can go into JSON.
std::string valid_utf8(std::string_view text);

/// With each character replaced that a terminal would obey and not show, but for tabs and line feeds.
/// `replacement` is given its bytes and its code.
std::string with_controls_replaced(std::string_view text,
                                   const std::function<std::string(std::string_view, char32_t)>& replacement);

/// A name from outside, so that it stays one line of valid text; and so that it stays text, or code, in Markdown.
std::string one_line(std::string_view text);
std::string markdown_text(std::string_view text);
std::string markdown_code(std::string_view text);

std::string_view trim(std::string_view text);
std::string lower(std::string_view text);
std::string upper(std::string_view text);

/// The trimmed pieces between separators, empty ones included.
std::vector<std::string> split(std::string_view text, char separator);

/// Removes the first line, or the first blank-separated word, from `rest` and returns it.
std::string_view take_line(std::string_view& rest);
std::string_view take_word(std::string_view& rest);

/// The runs of letters, digits and underscores.
std::vector<std::string_view> words_in(std::string_view text);
/// The words would outlive the text.
std::vector<std::string_view> words_in(std::string&& text) = delete;
std::string with_words_replaced(std::string_view text, const std::map<std::string, std::string>& replacements);

/// The number that is the whole of `text`. NaN and infinity are numbers here: callers name them in their errors.
std::optional<double> parse_number(std::string_view text);

std::string with_commas(uint64_t value);
std::string byte_size(uint64_t bytes);

/// "xxh128:" and the digest that `xxh128sum` prints.
std::string content_hash(std::string_view bytes);

}  // namespace gsb
