#include <algorithm>
#include <array>

#include "impl/base/error.hpp"
#include "impl/mesh/formats.hpp"
#include "impl/mesh/ply_reader.hpp"

namespace gsb {
namespace {

constexpr std::array<const char*, 11> ply_slots{"x", "y", "z", "nx", "ny", "nz", "s", "t", "red", "green", "blue"};
constexpr size_t first_color_slot = 8;

// ply_slots.size() for a property that is not kept.
size_t slot_of(const PlyProperty& property) {
  static const std::map<std::string, std::string> other_names{{"u", "s"},
                                                              {"texture_u", "s"},
                                                              {"texture_s", "s"},
                                                              {"v", "t"},
                                                              {"texture_v", "t"},
                                                              {"texture_t", "t"},
                                                              {"r", "red"},
                                                              {"g", "green"},
                                                              {"b", "blue"},
                                                              {"diffuse_red", "red"},
                                                              {"diffuse_green", "green"},
                                                              {"diffuse_blue", "blue"}};
  if (property.count_type.bytes > 0) return ply_slots.size();
  const auto other = other_names.find(property.name);
  const std::string& name = other == other_names.end() ? property.name : other->second;
  return static_cast<size_t>(std::ranges::find(ply_slots, name) - ply_slots.begin());
}

class PlyMesh {
 public:
  PlyMesh(std::string_view bytes, const std::string& file) : reader_(bytes, file) {}

  MeshFile read() {
    const auto vertices = std::ranges::find(reader_.elements, "vertex", &PlyElement::name);
    if (vertices == reader_.elements.end() || vertices->count == 0) reader_.fail("has no vertices");
    vertex_count_ = vertices->count;
    for (const PlyElement& element : reader_.elements)
      &element == &*vertices ? read_vertices(element) : read_others(element);
    reader_.expect_end();
    if (!corner_uvs_.empty()) {
      part_.vary_by_corner([&](size_t corner, MeshVertex& vertex) {
        if (corner < corner_uvs_.size() && corner_uvs_[corner].x != no_uv) vertex.uv = corner_uvs_[corner];
      });
    }
    MeshFile contents = single_part(std::move(part_));
    contents.notes = notes();
    return contents;
  }

 private:
  [[nodiscard]] std::vector<std::string> notes() const {
    std::vector<std::string> all;
    for (const PlyElement& element : reader_.elements) {
      const auto is_red = [](const PlyProperty& property) { return slot_of(property) == first_color_slot; };
      if (element.count == 0) continue;
      if (element.name == "face" && std::ranges::any_of(element.properties, is_red)) all.emplace_back(face_colors_note);
      if (element.name == "multi_texture_face") all.emplace_back("left out the UVs in 'multi_texture_face'");
    }
    return all;
  }

  // A scalar is a list of one.
  const std::vector<double>& read_property(const PlyProperty& property) {
    const double count = property.count_type.bytes == 0 ? 1 : reader_.next(property.count_type);
    if (!(count >= 0 && count == std::floor(count))) reader_.fail(fmt::format("a list has the length {}", count));
    list_.clear();
    while (static_cast<double>(list_.size()) < count) list_.push_back(reader_.next(property.type));
    return list_;
  }

  void read_vertices(const PlyElement& element) {
    std::vector<size_t> slots(element.properties.size());
    std::ranges::transform(element.properties, slots.begin(), slot_of);
    for (size_t slot = 0; slot < 3; ++slot) {
      if (std::ranges::count(slots, slot) == 0)
        reader_.fail(fmt::format("the vertices have no '{}' property", ply_slots[slot]));
    }
    const bool has_uv = std::ranges::count(slots, 6) > 0;
    std::array<double, ply_slots.size()> values{0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1};
    glm::dvec3 shift(0);
    const auto three = [&](size_t slot) {
      return glm::vec3(narrow(values[slot]), narrow(values[slot + 1]), narrow(values[slot + 2]));
    };
    for (uint64_t vertex = 0; vertex < element.count; ++vertex) {
      for (size_t i = 0; i < slots.size(); ++i) {
        const PlyType type = element.properties[i].type;
        if (slots[i] == ply_slots.size()) {
          read_property(element.properties[i]);
          continue;
        }
        const double value = reader_.next(type);
        if (slots[i] < 3 && !(std::abs(value) < 1e38))
          reader_.fail(fmt::format("vertex {} has {} = {}, which is not finite", vertex, ply_slots[slots[i]], value));
        const bool integer_color = slots[i] >= first_color_slot && type.kind != 'f';
        values[slots[i]] = integer_color ? value / (type.bytes == 2 ? 65535 : 255) : value;
      }
      if (vertex == 0) shift = origin_shift({values[0], values[1], values[2]});
      part_.vertices.push_back({glm::dvec3(values[0], values[1], values[2]) - shift, three(3),
                                has_uv ? glm::vec2(three(6)) : glm::vec2(no_uv), three(first_color_slot)});
    }
  }

  void read_others(const PlyElement& element) {
    enum Use { None, Face, Strips, End, Uvs };
    std::vector<Use> uses;
    for (const PlyProperty& property : element.properties) {
      const bool indices = property.name == "vertex_indices" || property.name == "vertex_index";
      Use& use = uses.emplace_back(None);
      if (indices && (element.name == "face" || element.name == "edge")) use = Face;
      if (element.name == "face" && property.name == "texcoord") use = Uvs;
      if (indices && element.name == "tristrips") use = Strips;
      if (element.name == "edge" && (property.name == "vertex1" || property.name == "vertex2")) use = End;
    }
    for (uint64_t i = 0; i < element.count && !uses.empty(); ++i) {
      std::vector<double> ends;
      std::vector<double> uvs;
      const size_t first_corner = part_.corners.size();
      for (size_t k = 0; k < uses.size(); ++k) {
        const std::vector<double>& list = read_property(element.properties[k]);
        if (uses[k] == Face) add_face(list);
        if (uses[k] == Strips) add_strips(list);
        if (uses[k] == End) ends.insert(ends.end(), list.begin(), list.end());
        if (uses[k] == Uvs) uvs = list;
      }
      if (ends.size() == 2) add_face(ends);
      if (!uvs.empty()) add_uvs(uvs, first_corner);
    }
  }

  // A pair for each corner of the last face, as MeshLab writes them.
  void add_uvs(const std::vector<double>& uvs, size_t first_corner) {
    const size_t corners = part_.corners.size() - first_corner;
    if (corners > 0 && uvs.size() != 2 * corners) {
      reader_.fail(fmt::format("face {} has {} corners, but {} numbers in 'texcoord'", part_.face_sizes.size() - 1,
                               corners, uvs.size()));
    }
    corner_uvs_.resize(first_corner, glm::vec2(no_uv));
    for (size_t k = 0; k < corners; ++k) corner_uvs_.emplace_back(narrow(uvs[2 * k]), narrow(uvs[2 * k + 1]));
  }

  void add_face(const std::vector<double>& indices) {
    face_.clear();
    for (const double index : indices) {
      if (index >= 0 && index < static_cast<double>(vertex_count_) && index == static_cast<uint32_t>(index)) {
        face_.push_back(static_cast<uint32_t>(index));
      } else if (indices.size() > 2) {  // a stray with a bad index is only left out
        reader_.fail(fmt::format("face {} has the index {}, out of range for {} vertices", part_.face_sizes.size(),
                                 index, vertex_count_));
      }
    }
    part_.add_face(face_);
  }

  // -1 starts a new strip.
  void add_strips(const std::vector<double>& list) {
    size_t length = 0;
    for (size_t i = 0; i < list.size(); ++i) {
      length = list[i] == -1 ? 0 : length + 1;
      if (length >= 3) add_face({list[i - 1 - length % 2], list[i - 2 + length % 2], list[i]});
    }
  }

  PlyReader reader_;
  std::vector<double> list_;
  std::vector<uint32_t> face_;
  std::vector<glm::vec2> corner_uvs_;
  uint64_t vertex_count_ = 0;
  MeshPart part_;
};

}  // namespace

MeshFile read_ply(std::string_view bytes, const std::string& file) { return PlyMesh(bytes, file).read(); }

}  // namespace gsb
