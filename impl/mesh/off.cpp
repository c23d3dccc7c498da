// Geomview's OFF, text or binary. Assimp would drop its faces of more than nine corners in silence.
#include <algorithm>
#include <bit>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/mesh/formats.hpp"

namespace gsb {
namespace {

class OffReader {
 public:
  /// Geomview lets a line end anywhere, and counts the numbers. Many exporters give a vertex more or fewer than their
  /// keyword says, but one line each: that is `by_lines`.
  OffReader(std::string_view data, std::string file, bool by_lines)
      : rest_(data), file_(std::move(file)), by_lines_(by_lines) {}

  MeshFile read() {
    read_keyword();
    const uint32_t vertices = whole();
    const uint32_t faces = whole();
    const double edges = by_lines_ ? parse_number(take_word(line_)).value_or(0) : whole();
    if (by_lines_) line_ = {};
    for (uint32_t i = 0; i < vertices; ++i) read_vertex();
    if (!binary_ && faces > 0 && !trim(line_).empty()) fail("the faces begin within a line");
    for (uint32_t i = 0; i < faces; ++i) read_face();
    MeshFile contents = single_part(std::move(part_));
    if (has_face_colors_) contents.notes.emplace_back(face_colors_note);
    double more = 0;  // some programs list the edges
    for (; !binary_ && parse_number(word_or_end()); line_ = {}) ++more;
    if (more > 0 && !by_lines_) fail("there is more data than the header declares");
    if (more > 0 && more != edges)
      contents.notes.push_back(fmt::format("left out {} lines after the faces that the header declares", more));
    return contents;
  }

 private:
  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError("{}{}: {}", file_, binary_ ? "" : fmt::format(":{}", line_number_), problem);
  }

  [[noreturn]] void fail_at_end() const { fail("truncated: the data ends before all that the header declares"); }

  // Whether there is one more word.
  bool advance() {
    while ((line_ = trim(line_)).empty() && !rest_.empty()) {
      ++line_number_;
      line_ = take_line(rest_);
      line_ = line_.substr(0, line_.find('#'));
    }
    return !line_.empty();
  }

  std::string_view word_or_end() { return advance() ? take_word(line_) : std::string_view(); }

  // Geomview may wrap the object in braces, and put a block about its looks before it.
  void skip_preamble() {
    for (int depth = 0; advance();) {
      if (depth == 0 && line_.starts_with("appearance")) {
        line_.remove_prefix(std::string_view("appearance").size());
        if (!advance() || !line_.starts_with('{')) fail("'appearance' is not followed by a block");
        depth = 1;
      } else if (depth > 0) {
        depth += line_[0] == '{' ? 1 : (line_[0] == '}' ? -1 : 0);
      } else if (line_[0] != '{' && line_[0] != '=') {
        return;
      }
      line_.remove_prefix(1);
    }
    fail_at_end();
  }

  // It is optional, and some exporters put the counts right behind it.
  void read_keyword() {
    skip_preamble();
    std::string_view after = line_;
    const std::string_view word = take_word(after);
    const size_t off = word.find("OFF");
    if (off == std::string_view::npos && parse_number(word)) return;
    const std::string shown = valid_utf8(word.substr(0, 30));
    if (off == std::string_view::npos) fail(fmt::format("not an OFF file: it begins with '{}'", shown));
    prefix_ = word.substr(0, off);
    line_.remove_prefix(off + 3);
    if (prefix_.find_first_not_of("STCN") != std::string_view::npos)
      fail(fmt::format("gsbench does not read {}, only OFF in three dimensions", shown));
    binary_ = trim(line_) == "BINARY";
  }

  uint32_t big_endian() {
    if (rest_.size() < 4) fail_at_end();
    uint32_t bits = 0;
    for (const char byte : rest_.substr(0, 4)) bits = bits << 8 | static_cast<uint8_t>(byte);
    rest_.remove_prefix(4);
    return bits;
  }

  double number() {
    if (binary_) return std::bit_cast<float>(big_endian());
    std::string_view word = word_or_end();
    if (word.ends_with('}')) word.remove_suffix(1);
    if (word.empty()) fail_at_end();
    const std::optional<double> value = parse_mesh_number(word);
    if (!value) fail(fmt::format("'{}' is not a number", valid_utf8(word.substr(0, 30))));
    return *value;
  }

  uint32_t whole() {
    const double value = binary_ ? big_endian() : number();
    if (!is_index(value)) fail(fmt::format("{} is not a count or an index", value));
    return static_cast<uint32_t>(value);
  }

  void read_vertex() {
    const auto has = [&](char letter) { return prefix_.find(letter) != std::string_view::npos; };
    const size_t color_at = has('N') ? 6 : 3;
    const size_t uvs = has('S') ? 2 : 0;
    const size_t needed = color_at + (has('C') && !by_lines_ ? 4 : 0) + uvs;
    std::vector<double> values{number()};
    while (by_lines_ ? !trim(line_).empty() : values.size() < needed) values.push_back(number());
    if (values.size() < needed)
      fail(fmt::format("expected {} numbers but found {}: the file is truncated or damaged", needed, values.size()));
    const auto three = [&](size_t at) {
      return glm::vec3(narrow(values[at]), narrow(values[at + 1]), narrow(values[at + 2]));
    };
    if (part_.vertices.empty()) shift_ = origin_shift({values[0], values[1], values[2]});
    MeshVertex& vertex = part_.vertices.emplace_back();
    vertex.position = {narrow(values[0] - shift_.x), narrow(values[1] - shift_.y), narrow(values[2] - shift_.z)};
    if (has('N')) vertex.normal = three(3);
    vertex.uv = has('S') ? glm::vec2(narrow(values[values.size() - 2]), narrow(values.back())) : glm::vec2(no_uv);
    if (has('C') && values.size() >= color_at + 3 + uvs) vertex.color = three(color_at);
    if (std::max({vertex.color.x, vertex.color.y, vertex.color.z}) > 1) vertex.color /= 255;
  }

  // Its colour is the rest of its last line.
  void read_face() {
    std::vector<uint32_t> face;
    for (const uint32_t size = whole(); face.size() < size;) face.push_back(whole());
    part_.add_face(face);
    const uint32_t colors = binary_ ? whole() : 0;
    for (uint32_t i = 0; i < colors; ++i) big_endian();
    if (colors > 0 || parse_number(take_word(line_))) has_face_colors_ = true;
    line_ = {};
  }

  std::string_view rest_;
  std::string_view line_;
  std::string file_;
  bool by_lines_;
  size_t line_number_ = 0;
  std::string_view prefix_;
  bool binary_ = false;
  bool has_face_colors_ = false;
  glm::dvec3 shift_{0};
  MeshPart part_;
};

}  // namespace

MeshFile read_off(std::string_view bytes, const std::string& file) {
  // Binary counts have zero bytes, and the text before them has none.
  const size_t zero = bytes.find('\0');
  if (zero != std::string_view::npos && bytes.substr(0, zero).find("BINARY") != std::string_view::npos)
    return OffReader(bytes, file, false).read();
  const std::string text = decode_text(bytes, file);
  try {
    return OffReader(text, file, false).read();
  } catch (const InputError&) {
    return OffReader(text, file, true).read();
  }
}

}  // namespace gsb
