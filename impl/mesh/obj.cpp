// Wavefront OBJ, in one pass: its polygons, lines and vertices, in the order of the file.
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <set>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/mesh/formats.hpp"

namespace gsb {
namespace {

// Microsoft's C library spells NaN and infinity as 1.#QNAN, 1.#IND and 1.#INF.
std::string_view without_comment(std::string_view line) {
  for (size_t at = 0; (at = line.find('#', at)) != std::string_view::npos; ++at) {
    const bool in_number = line.substr(0, at).ends_with("1.") && line.find_first_of("IQSJ", at) == at + 1;
    if (!in_number) return line.substr(0, at);
  }
  return line;
}

class ObjReader {
 public:
  explicit ObjReader(std::string file) : file_(std::move(file)) {}

  MeshFile read(std::string_view text) {
    std::string joined;
    while (!text.empty()) {
      ++line_;
      std::string_view line = without_comment(take_line(text));
      while (line.ends_with(' ') || line.ends_with('\t')) line.remove_suffix(1);
      if (line.ends_with('\\') && continues(joined.empty() ? line : joined, text)) {
        joined.append(line.substr(0, line.size() - 1)).push_back(' ');
        continue;
      }
      statement(joined.empty() ? line : std::string_view(joined.append(line)));
      joined.clear();
    }
    if (!joined.empty()) fail("the file is truncated after a '\\'");
    return finish();
  }

 private:
  enum Kind : size_t { Position, Uv, Normal };
  using Corner = std::array<uint32_t, 3>;  // counted from 1; 0 is none

  [[noreturn]] void fail(const std::string& problem) const { throw InputError("{}:{}: {}", file_, line_, problem); }

  static bool shapes(std::string_view keyword) {
    return keyword == "v" || keyword == "f" || keyword == "vt" || keyword == "vn" || keyword == "l" || keyword == "fo";
  }

  // A name or a path may itself end in a backslash, and must not swallow a vertex or a face.
  static bool continues(std::string_view start, std::string_view next) {
    return shapes(take_word(start)) || !shapes(take_word(next));
  }

  void statement(std::string_view rest) {
    const std::string_view keyword = take_word(rest);
    std::array<double, 7> values{};
    if (keyword == "v") {
      vertex(values, numbers(rest, 3, values, true));
    } else if (keyword == "f" || keyword == "fo") {
      face(rest);
    } else if (keyword == "vt") {
      numbers(rest, 1, values, false);
      uvs_.emplace_back(narrow(values[0]), narrow(values[1]));
    } else if (keyword == "vn") {
      numbers(rest, 3, values, false);
      normals_.emplace_back(narrow(values[0]), narrow(values[1]), narrow(values[2]));
    } else if (keyword == "l") {
      polyline(rest);
    } else if (keyword == "p") {
      ++part_.strays;
    } else if (!keyword.empty()) {
      other_statement(keyword);
    }
  }

  void other_statement(std::string_view keyword) {
    static const std::set<std::string_view> harmless{
        "o",         "g",     "s",     "t",        "usemtl",   "mtllib", "vp",     "mg",     "cstype",
        "deg",       "bmat",  "step",  "curv2",    "parm",     "trim",   "hole",   "scrv",   "sp",
        "end",       "con",   "bevel", "c_interp", "d_interp", "lod",    "maplib", "usemap", "shadow_obj",
        "trace_obj", "ctech", "stech", "csh",      "vc",       "vw"};
    if (harmless.contains(keyword)) return;
    // What could be a vertex or a face that is spelt wrongly, or the remains of a damaged line, is not passed over.
    const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || c == '_'; };
    const std::string word = lower(keyword);
    if (shapes(word) || word.size() > 30 || !std::ranges::all_of(word, is_letter))
      fail(fmt::format("'{}' is not an OBJ statement", valid_utf8(keyword.substr(0, 30))));
    if (passed_over_.size() < 8) passed_over_.emplace(keyword);
  }

  size_t numbers(std::string_view rest, size_t at_least, std::array<double, 7>& values, bool position) const {
    size_t count = 0;
    for (std::string_view word; count < values.size() && !(word = take_word(rest)).empty();) {
      const std::optional<double> value = parse_mesh_number(word);
      if (!value || (position && count < 3 && !(std::abs(*value) < 1e38)))
        fail(fmt::format("'{}' is not a finite number", valid_utf8(word.substr(0, 30))));
      values[count++] = *value;
    }
    if (count < at_least)
      fail(fmt::format("expected {} numbers but found {}: the file is truncated or damaged", at_least, count));
    return count;
  }

  void vertex(const std::array<double, 7>& values, size_t count) {
    if (positions_.empty()) shift_ = origin_shift({values[0], values[1], values[2]});
    positions_.emplace_back(glm::dvec3(values[0], values[1], values[2]) - shift_);
    if (count < 6) return;
    colors_.resize(positions_.size(), glm::vec3(1));
    colors_.back() = {narrow(values[3]), narrow(values[4]), narrow(values[5])};
  }

  [[nodiscard]] size_t defined(size_t kind) const {
    return kind == Position ? positions_.size() : (kind == Uv ? uvs_.size() : normals_.size());
  }

  Corner corner(std::string_view word) {
    Corner indices{};
    const char* at = word.data();
    const char* const end = at + word.size();
    for (size_t kind = Position; kind <= Normal && at != end; ++kind) {
      if (kind == Position || *at != '/') {
        int64_t index = 0;
        const auto [next, error] = std::from_chars(at, end, index);
        const bool absent = kind != Position && index <= 0 && defined(kind) == 0;
        if (index < 0) index += static_cast<int64_t>(defined(kind)) + 1;
        if (error != std::errc{} || (next != end && *next != '/') || (!absent && (index < 1 || index >> 32 != 0)))
          fail(fmt::format("'{}' is not a valid index", valid_utf8(word.substr(0, 30))));
        indices[kind] = absent ? 0 : static_cast<uint32_t>(index);
        if (indices[kind] > highest_[kind].first) highest_[kind] = {indices[kind], line_};  // it may be defined later
        at = next;
      }
      if (at != end) ++at;
    }
    return indices;
  }

  void face(std::string_view rest) {
    uint32_t count = 0;
    for (std::string_view word; !(word = take_word(rest)).empty(); ++count) corners_.push_back(corner(word));
    if (count < 3) fail(fmt::format("a face has only {} corners: the file is truncated or damaged", count));
    if (count > bounds::polygon_corners)
      fail(fmt::format("a face is over the limit of {} corners", bounds::polygon_corners));
    part_.face_sizes.push_back(count);
  }

  void polyline(std::string_view rest) {
    ++part_.strays;
    std::optional<Corner> last;
    for (std::string_view word; !(word = take_word(rest)).empty();) {
      const Corner next = corner(word);
      if (last) line_ends_.insert(line_ends_.end(), {*last, next});
      last = next;
    }
  }

  // Vertex i has position i and the attributes that it is first used with. Its other uses are chained to it.
  void make_vertices() {
    part_.vertices.resize(positions_.size());
    colors_.resize(positions_.size(), glm::vec3(1));
    for (size_t i = 0; i < positions_.size(); ++i)
      part_.vertices[i] = {positions_[i], glm::vec3(0), glm::vec2(no_uv), colors_[i]};
    const bool plain = uvs_.empty() && normals_.empty();
    std::vector<Corner> used(plain ? 0 : positions_.size());
    std::vector<uint32_t> next(used.size());
    const auto vertex_of = [&](const Corner& wanted) {
      uint32_t vertex = wanted[Position] - 1;
      if (plain) return vertex;
      // A long chain, as at the hub of a fan, is left to the welding that follows.
      for (int steps = 0; steps < 8 && used[vertex] != wanted && next[vertex] != 0; ++steps) vertex = next[vertex];
      if (used[vertex] == wanted) return vertex;
      if (used[vertex][Position] != 0) {
        next[vertex] = static_cast<uint32_t>(used.size());
        vertex = next[vertex];
        used.emplace_back();
        next.emplace_back();
        part_.vertices.push_back(
            {positions_[wanted[Position] - 1], glm::vec3(0), glm::vec2(no_uv), colors_[wanted[Position] - 1]});
      }
      used[vertex] = wanted;
      if (wanted[Uv] > 0 && !uvs_.empty()) part_.vertices[vertex].uv = uvs_[wanted[Uv] - 1];
      if (wanted[Normal] > 0 && !normals_.empty()) part_.vertices[vertex].normal = normals_[wanted[Normal] - 1];
      return vertex;
    };
    part_.corners.reserve(corners_.size());
    for (const Corner& each : corners_) part_.corners.push_back(vertex_of(each));
    for (const Corner& each : line_ends_) part_.lines.push_back(vertex_of(each));
  }

  MeshFile finish() {
    if (positions_.empty()) throw InputError("{}: has no vertices", file_);
    for (size_t kind = Position; kind <= Normal; ++kind) {
      if (highest_[kind].first <= defined(kind) || defined(kind) == 0) continue;
      line_ = highest_[kind].second;
      fail(fmt::format("index {} is out of range: there are {} '{}' lines", highest_[kind].first, defined(kind),
                       std::array{"v", "vt", "vn"}[kind]));
    }
    make_vertices();
    part_.weld = true;
    MeshFile contents = single_part(std::move(part_));
    if (!passed_over_.empty())
      contents.notes.push_back(fmt::format("passed over the statements '{}'", fmt::join(passed_over_, "', '")));
    return contents;
  }

  std::string file_;
  size_t line_ = 0;
  glm::dvec3 shift_{0};
  std::vector<glm::vec3> positions_;
  std::vector<glm::vec3> colors_;
  std::vector<glm::vec2> uvs_;
  std::vector<glm::vec3> normals_;
  std::vector<Corner> corners_;
  std::vector<Corner> line_ends_;
  std::array<std::pair<uint32_t, size_t>, 3> highest_{};  // index, and its line
  std::set<std::string> passed_over_;
  MeshPart part_;
};

}  // namespace

MeshFile read_obj(std::string_view bytes, const std::string& file) {
  return ObjReader(file).read(decode_text(bytes, file));
}

}  // namespace gsb
