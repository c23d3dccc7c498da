#include <algorithm>
#include <array>
#include <charconv>

#include "impl/base/bounds.hpp"
#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/mesh/formats.hpp"

namespace gsb {
namespace {

// Keeps v, vt, vn and f. Without groups and materials Assimp makes one mesh, in the order of the file.
class ObjCleaner {
 public:
  explicit ObjCleaner(std::string file) : file_(std::move(file)) {}

  CleanMesh clean(std::string_view text) {
    std::string joined;
    while (!text.empty()) {
      ++line_;
      std::string_view line = take_line(text);
      line = trim(line.substr(0, line.find('#')));
      if (line.ends_with('\\') && (!joined.empty() || line.starts_with('f') || line.starts_with('v'))) {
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

  [[noreturn]] void fail(const std::string& problem) const { throw InputError("{}:{}: {}", file_, line_, problem); }

  void statement(std::string_view rest) {
    static constexpr std::array<std::string_view, 35> without_geometry{
        "o",          "g",         "s",     "usemtl", "mtllib",   "vp",       "mg",   "cstype", "deg",
        "bmat",       "step",      "curv",  "curv2",  "surf",     "parm",     "trim", "hole",   "scrv",
        "sp",         "end",       "con",   "bevel",  "c_interp", "d_interp", "lod",  "maplib", "usemap",
        "shadow_obj", "trace_obj", "ctech", "stech",  "call",     "csh",      "vc",   "vw"};
    const std::string_view keyword = take_word(rest);
    std::array<double, 7> values{};
    if (keyword == "v") {
      const bool has_color = numbers(rest, 3, values) >= 6;
      colored_ |= has_color;
      vertices_.push_back({values[0], values[1], values[2], 1, 1, 1});
      if (has_color) std::copy_n(&values[3], 3, &vertices_.back()[3]);
      ++defined_[Position];
    } else if (keyword == "vt") {
      numbers(rest, 1, values);
      fmt::format_to(std::back_inserter(attributes_), "vt {} {}\n", static_cast<float>(values[0]),
                     static_cast<float>(values[1]));
      ++defined_[Uv];
    } else if (keyword == "vn") {
      numbers(rest, 3, values);
      fmt::format_to(std::back_inserter(attributes_), "vn {} {} {}\n", static_cast<float>(values[0]),
                     static_cast<float>(values[1]), static_cast<float>(values[2]));
      ++defined_[Normal];
    } else if (keyword == "f") {
      face(rest);
    } else if (keyword == "l" || keyword == "p") {
      ++strays_;
    } else if (!keyword.empty() && std::ranges::find(without_geometry, keyword) == without_geometry.end()) {
      fail(fmt::format("'{}' is not an OBJ statement", valid_utf8(keyword.substr(0, 30))));
    }
  }

  size_t numbers(std::string_view rest, size_t at_least, std::array<double, 7>& values) const {
    size_t count = 0;
    for (std::string_view word; count < values.size() && !(word = take_word(rest)).empty();) {
      std::optional<double> value = parse_number(word);
      if (const size_t comma = word.find(','); !value && comma != std::string_view::npos) {
        value = parse_number(std::string(word).replace(comma, 1, "."));  // an exporter that followed the locale
      }
      if (!value || !(std::abs(*value) < 1e38))
        fail(fmt::format("'{}' is not a finite number", valid_utf8(word.substr(0, 30))));
      values[count++] = *value;
    }
    if (count < at_least)
      fail(fmt::format("expected {} numbers but found {}: the file is truncated or damaged", at_least, count));
    return count;
  }

  void append_index(std::string_view text, size_t kind) {
    int64_t index = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
    if (index < 0) index += defined_[kind] + 1;
    if (error != std::errc{} || end != text.data() + text.size() || index < 1) {
      fail(fmt::format("'{}' is not a valid index", valid_utf8(text.substr(0, 30))));
    }
    if (index > highest_[kind].first) highest_[kind] = {index, line_};  // what it names may be defined later
    faces_ += fmt::format_int(index).c_str();
  }

  void face(std::string_view rest) {
    uint64_t corners = 0;
    faces_ += 'f';
    for (std::string_view word; !(word = take_word(rest)).empty(); ++corners) {
      while (word.size() > 1 && word.ends_with('/')) word.remove_suffix(1);
      for (size_t kind = Position; kind <= Normal && !word.empty(); ++kind) {
        const std::string_view part = word.substr(0, kind == Normal ? word.size() : word.find('/'));
        faces_ += kind == Position ? ' ' : '/';
        if (kind != Uv || !part.empty()) append_index(part, kind);
        word.remove_prefix(std::min(word.size(), part.size() + 1));
      }
    }
    faces_ += '\n';
    if (corners < 3) fail(fmt::format("a face has only {} corners: the file is truncated or damaged", corners));
    if (corners > bounds::polygon_corners)
      fail(fmt::format("a face is over the limit of {} corners", bounds::polygon_corners));
  }

  CleanMesh finish() {
    if (vertices_.empty()) throw InputError("{}: has no vertices", file_);
    for (size_t kind = Position; kind <= Normal; ++kind) {
      if (highest_[kind].first <= defined_[kind]) continue;
      line_ = highest_[kind].second;
      fail(fmt::format("index {} is out of range: there are {} '{}' lines", highest_[kind].first, defined_[kind],
                       std::array{"v", "vt", "vn"}[kind]));
    }
    CleanMesh mesh{"mesh.obj"};
    mesh.bytes = "# Assimp refuses a very short file\n";
    const auto out = std::back_inserter(mesh.bytes);
    for (const auto& v : vertices_) {
      const auto shifted = [&](size_t i) { return static_cast<float>(v[i] - origin_shift(vertices_[0][i])); };
      fmt::format_to(out, "v {} {} {}", shifted(0), shifted(1), shifted(2));
      if (colored_) fmt::format_to(out, " {} {} {}", v[3], v[4], v[5]);
      mesh.bytes += '\n';
    }
    if (!faces_.empty()) mesh.bytes.append(attributes_).append(faces_);
    if (strays_ > 0 && !faces_.empty()) mesh.notes.push_back(stray_primitives_note(strays_));
    return mesh;
  }

  std::string file_;
  size_t line_ = 0;
  std::vector<std::array<double, 6>> vertices_;
  bool colored_ = false;
  std::string attributes_;
  std::string faces_;
  std::array<int64_t, 3> defined_{};
  std::array<std::pair<int64_t, size_t>, 3> highest_{};  // index, and its line
  uint64_t strays_ = 0;
};

}  // namespace

CleanMesh clean_obj(std::string_view bytes, const std::string& file) {
  return ObjCleaner(file).clean(decode_text(bytes, file));
}

}  // namespace gsb
