#include "impl/mesh/ply_reader.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/mesh/formats.hpp"

namespace gsb {

PlyReader::PlyReader(std::string_view bytes, std::string file) : file_(std::move(file)) {
  if (bytes.substr(0, 4).find('\0') != std::string_view::npos) bytes = decoded_ = decode_text(bytes, file_);  // UTF-16
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  std::string_view start = bytes.substr(0, 200);
  if (lower(take_word(start)) != "ply") fail("not a PLY file: it does not begin with 'ply'");
  const bool carriage_returns_only = start.starts_with('\r') && start.find('\n') > 2;

  for (bool ended = false; !ended;) {
    // Exactly one line end follows end_header: the first byte of a binary body may itself look like one.
    const size_t end = bytes.find(carriage_returns_only ? '\r' : '\n');
    if (end == std::string_view::npos) fail("the header is truncated: it has no 'end_header' line");
    ended = trim(bytes.substr(0, end)) == "end_header";
    header_line(bytes.substr(0, end));
    bytes.remove_prefix(end + 1);
  }
  body_ = bytes;
  ascii_ = format_ == "ascii";
  if (ascii_) body_ = without_padding(body_);
  big_endian_ = format_ == "binary_big_endian";
  if (!ascii_ && !big_endian_ && format_ != "binary_little_endian")
    fail(fmt::format("unknown PLY format '{}'", format_));
  for (const PlyElement& element : elements) {
    if (element.count > body_.size() && !element.properties.empty()) {
      fail(fmt::format("truncated: the header declares {} '{}' elements, but {} bytes follow", element.count,
                       element.name, body_.size()));
    }
  }
}

void PlyReader::fail(const std::string& problem) const {
  throw InputError("{}: {}", file_, valid_utf8(problem.substr(0, 300)));
}

PlyType PlyReader::parse_type(std::string_view name) const {
  static const std::map<std::string_view, PlyType> types{
      {"char", {1, 'i'}},  {"int8", {1, 'i'}},    {"uchar", {1, 'u'}},  {"uint8", {1, 'u'}},
      {"short", {2, 'i'}}, {"int16", {2, 'i'}},   {"ushort", {2, 'u'}}, {"uint16", {2, 'u'}},
      {"int", {4, 'i'}},   {"int32", {4, 'i'}},   {"uint", {4, 'u'}},   {"uint32", {4, 'u'}},
      {"float", {4, 'f'}}, {"float32", {4, 'f'}}, {"double", {8, 'f'}}, {"float64", {8, 'f'}}};
  const auto found = types.find(name);
  if (found == types.end()) fail(fmt::format("unknown property type '{}' in the header", name));
  return found->second;
}

void PlyReader::header_line(std::string_view line) {
  // A property's name may have any letters, but a no-break space after the keyword would hide the line.
  const bool is_element = line.starts_with("element");
  const std::string_view plain = is_element ? line : line.substr(0, std::size("property"));
  const bool garbled =
      line.find('\0') != std::string_view::npos || std::ranges::any_of(plain, [](char c) { return (c & 0x80) != 0; });
  if (garbled && (is_element || line.starts_with("property")))
    fail(fmt::format("the header has a character that is not ASCII in '{}'", line.substr(0, line.find('\0'))));
  const std::string_view keyword = take_word(line);
  if (keyword == "format") {
    format_ = take_word(line);
  } else if (keyword == "element") {
    const std::string name(take_word(line));
    const double count = parse_number(take_word(line)).value_or(-1);
    if (!(count >= 0 && count < 1e15 && count == std::floor(count)))
      fail(fmt::format("the element '{}' has no valid count", name));
    elements.push_back({name, static_cast<uint64_t>(count), {}});
  } else if (keyword == "property") {
    if (elements.empty()) fail("the header has a property before any element");
    PlyProperty property;
    std::string_view type = take_word(line);
    if (type == "list") {
      property.count_type = parse_type(take_word(line));
      type = take_word(line);
    }
    property.type = parse_type(type);
    property.name = take_word(line);
    elements.back().properties.push_back(property);
  }
}

double PlyReader::next(PlyType type) {
  const char* const cut = "truncated: the data ends before all that the header declares";
  if (ascii_) {
    const std::string_view word = take_word(body_);
    if (word.empty()) fail(cut);
    const std::optional<double> value = parse_mesh_number(word);
    if (!value) fail(fmt::format("'{}' is not a number", word));
    return *value;
  }
  if (body_.size() < type.bytes) fail(cut);
  uint64_t bits = 0;
  for (size_t i = 0; i < type.bytes; ++i)
    bits = bits << 8 | static_cast<uint8_t>(body_[big_endian_ ? i : type.bytes - 1 - i]);
  body_.remove_prefix(type.bytes);
  if (type.kind == 'f')
    return type.bytes == 4 ? std::bit_cast<float>(static_cast<uint32_t>(bits)) : std::bit_cast<double>(bits);
  const auto value = static_cast<double>(bits);
  const double range = static_cast<double>(uint64_t{1} << 8 * type.bytes);
  return type.kind == 'i' && value >= range / 2 ? value - range : value;
}

void PlyReader::expect_end() {
  if (ascii_ && parse_number(take_word(body_))) fail("there is more data than the header declares");
}

}  // namespace gsb
