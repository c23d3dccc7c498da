#include "impl/base/text.hpp"

#include <utf8.h>
#include <xxhash.h>

#include <algorithm>
#include <bit>
#include <charconv>

#include "impl/base/error.hpp"

namespace gsb {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view blanks = " \t\n\r\f\v";

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

template <class Unit>
std::basic_string<Unit> code_units(std::string_view bytes, std::endian order) {
  if (bytes.size() % sizeof(Unit) != 0) throw utf8::not_enough_room();
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  char* const raw = reinterpret_cast<char*>(units.data());
  bytes.copy(raw, bytes.size());
  for (size_t at = 0; order != std::endian::native && at < bytes.size(); at += sizeof(Unit))
    std::reverse(raw + at, raw + at + sizeof(Unit));
  return units;
}

// Only a byte-order mark names an encoding. Without one, the bytes stay as they are.
std::string to_utf8(std::string_view bytes, const std::string& file) {
  using enum std::endian;
  try {
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return utf8::utf32to8(code_units<char32_t>(bytes, little));
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return utf8::utf32to8(code_units<char32_t>(bytes, big));
    if (bytes.starts_with("\xFF\xFE")) return utf8::utf16to8(code_units<char16_t>(bytes, little));
    if (bytes.starts_with("\xFE\xFF")) return utf8::utf16to8(code_units<char16_t>(bytes, big));
  } catch (const utf8::exception&) {
    throw InputError("{}: not text: it has the byte-order mark of UTF-16 or UTF-32, but is truncated or damaged", file);
  }
  return std::string(bytes);
}

// ASCII's and Latin-1's, Unicode's line breaks, and its marks that reverse the text after them.
bool is_control(char32_t c) {
  return c < ' ' || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

}  // namespace

std::string_view without_padding(std::string_view text) {
  const size_t end = text.find_first_of("\0\x1A"sv, text.find_last_not_of("\0\x1A \t\r\n"sv) + 1);
  if (end == std::string_view::npos) return text;
  // Zeros from the middle of a line on are what a crash leaves of a file that was being written.
  const bool whole_line = end > 0 && (text[end - 1] == '\n' || text[end - 1] == '\r');
  return whole_line || std::ranges::count(text.substr(end), '\0') <= 1 ? text.substr(0, end) : text;
}

std::string decode_text(std::string_view bytes, const std::string& file) {
  std::string text = to_utf8(bytes, file);
  text.resize(without_padding(text).size());
  if (text.find('\0') != std::string::npos)
    throw InputError(
        "{}: not text: it contains zero bytes. If it is UTF-16 or UTF-32 without a byte-order mark, save it as UTF-8",
        file);
  size_t from = 0;
  while (std::string_view(text).substr(from).starts_with(utf8_mark)) from += utf8_mark.size();
  if (from == 0 && text.find('\r') == std::string::npos) return text;
  size_t length = 0;
  for (; from < text.size(); ++from) {
    if (text[from] != '\r') {
      text[length++] = text[from];
      continue;
    }
    // CR CR LF is one line end: a CRLF written through a text-mode stream on Windows.
    if (text.compare(from, 3, "\r\r\n") == 0) ++from;
    if (text[from + 1] == '\n') ++from;
    text[length++] = '\n';
  }
  text.resize(length);
  return text;
}

bool is_utf8(std::string_view text) { return utf8::is_valid(text.begin(), text.end()); }

std::string valid_utf8(std::string_view text) {
  // The space keeps a sequence that is cut at the end from being reported as "not enough room".
  std::string valid = utf8::replace_invalid(std::string(text) + ' ');
  valid.pop_back();
  return valid;
}

std::string with_controls_replaced(std::string_view text,
                                   const std::function<std::string(std::string_view, char32_t)>& replacement) {
  std::string result;
  std::string_view::const_iterator invalid = utf8::find_invalid(text.begin(), text.end());
  for (std::string_view::const_iterator next = text.begin(); next != text.end();) {
    const std::string_view::const_iterator first = next;
    // A byte that is not UTF-8 is taken as a terminal that is not set to UTF-8 would take it.
    const char32_t code = first == invalid ? static_cast<uint8_t>(*next++) : utf8::unchecked::next(next);
    if (first == invalid) invalid = utf8::find_invalid(next, text.end());
    const std::string_view bytes(first, next);
    if (is_control(code) && code != '\t' && code != '\n') {
      result += replacement(bytes, code);
    } else {
      result += bytes;
    }
  }
  return result;
}

std::string one_line(std::string_view text) {
  std::u32string letters = utf8::utf8to32(valid_utf8(text));
  std::ranges::replace_if(letters, is_control, U' ');
  return utf8::utf32to8(letters);
}

std::string markdown_text(std::string_view text) {
  std::string result;
  for (const char c : one_line(text)) {
    if ("\\`*_[]<>|&#~$!@"sv.find(c) != std::string_view::npos) result += '\\';
    result += c;
  }
  return result;
}

std::string markdown_code(std::string_view text) {
  std::string fence = "`";
  while (text.find(fence) != std::string_view::npos) fence += '`';
  return fmt::format("{0}{1}{2}{1}{0}", fence, fence.size() > 1 ? " " : "", one_line(text));
}

std::string_view trim(std::string_view text) {
  const size_t first = text.find_first_not_of(blanks);
  return first == std::string_view::npos ? ""sv : text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string upper(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return result;
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  for (;;) {
    const size_t end = text.find(separator);
    pieces.emplace_back(trim(text.substr(0, end)));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

std::string_view take_line(std::string_view& rest) {
  const std::string_view line = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  return line;
}

std::string_view take_word(std::string_view& rest) {
  const auto blank = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  const auto first = std::ranges::find_if_not(rest, blank);
  const auto last = std::find_if(first, rest.end(), blank);
  const std::string_view word(first, last);
  rest = std::string_view(last, rest.end());
  return word;
}

std::vector<std::string_view> words_in(std::string_view text) {
  const auto in_word = [](char c) {
    return c == '_' || (c >= '0' && c <= '9') || ((c | 32) >= 'a' && (c | 32) <= 'z');
  };
  std::vector<std::string_view> words;
  for (size_t first = 0, end = 0; first < text.size(); first = ++end) {
    while (end < text.size() && in_word(text[end])) ++end;
    if (end > first) words.push_back(text.substr(first, end - first));
  }
  return words;
}

std::string with_words_replaced(std::string_view text, const std::map<std::string, std::string>& replacements) {
  std::string result;
  const char* done = text.data();
  for (const std::string_view word : words_in(text)) {
    const auto found = replacements.find(std::string(word));
    if (found == replacements.end()) continue;
    result.append(done, word.data()).append(found->second);
    done = word.data() + word.size();
  }
  return result.append(done, text.data() + text.size());
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::string with_commas(uint64_t value) {
  return value < 1000 ? std::to_string(value) : fmt::format("{},{:03}", with_commas(value / 1000), value % 1000);
}

std::string byte_size(uint64_t bytes) {
  if (bytes < 1024) return fmt::format("{} B", bytes);
  double value = static_cast<double>(bytes) / 1024;
  const char* prefix = "KMGT";
  for (; value >= 1024 && prefix[1] != '\0'; ++prefix) value /= 1024;
  return fmt::format("{:.1f} {}iB", value, *prefix);
}

std::string content_hash(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return fmt::format("xxh128:{:016x}{:016x}", hash.high64, hash.low64);
}

}  // namespace gsb
