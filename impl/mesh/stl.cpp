#include <algorithm>
#include <cstring>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/mesh/formats.hpp"

namespace gsb {
namespace {

// Many binary files also begin with "solid", so the word alone does not decide.
bool is_text_stl(std::string_view bytes) {
  std::string start = lower(bytes.substr(0, 4000));
  std::erase_if(start, [](char c) { return c == '\0' || static_cast<uint8_t>(c) >= 0x80; });
  const bool has_controls = std::ranges::any_of(start, [](char c) { return c < '\t'; });
  return trim(start).starts_with("solid") && !has_controls && start.find_first_of("\r\n") != std::string::npos &&
         (start.find("facet") != std::string::npos || start.find("endsolid") != std::string::npos);
}

// One solid, with the keywords in the case and layout that Assimp expects. The normals are never used.
std::string clean_text_stl(std::string_view text, const std::string& file) {
  std::string clean = "solid mesh\n";
  std::string corners;
  size_t corner_count = 0;
  bool ended = false;
  for (size_t number = 1; !text.empty(); ++number) {
    const std::string line = lower(take_line(text));
    std::string_view rest = line;
    for (std::string_view word; !(word = take_word(rest)).empty();) {
      ended = word == "endsolid";
      if (ended || word == "solid") break;  // the rest of the line is a name
      if (word == "vertex") {
        corners += "vertex";
        for (int axis = 0; axis < 3; ++axis) {
          const double value = parse_number(take_word(rest)).value_or(NAN);
          if (!(std::abs(value) < 1e38)) throw InputError("{}:{}: a vertex needs three finite numbers", file, number);
          corners += fmt::format(" {}", static_cast<float>(value));
        }
        corners += '\n';
        ++corner_count;
      } else if (word == "endfacet") {
        if (std::exchange(corner_count, 0) != 3)
          throw InputError("{}:{}: a facet must have three vertices", file, number);
        clean += "facet normal 0 0 1\nouter loop\n" + std::exchange(corners, {}) + "endloop\nendfacet\n";
      }
    }
  }
  if (!ended || corner_count > 0) throw InputError("{}: truncated: it does not end with 'endsolid'", file);
  if (clean.find("facet") == std::string::npos) throw InputError("{}: has no triangles", file);
  return clean + "endsolid mesh\n";
}

}  // namespace

CleanMesh clean_stl(std::string_view bytes, const std::string& file) {
  if (is_text_stl(bytes)) return {"mesh.stl", clean_text_stl(decode_text(bytes, file), file), {}, {}};
  constexpr size_t header_bytes = 80;
  if (bytes.size() < header_bytes + 4)
    throw InputError("{}: truncated, or not an STL file: it has only {} bytes", file, bytes.size());
  uint32_t triangles = 0;
  std::memcpy(&triangles, &bytes[header_bytes], 4);
  const uint64_t size = header_bytes + 4 + uint64_t{50} * triangles;
  if (triangles == 0) throw InputError("{}: has no triangles", file);
  if (bytes.size() < size) {
    throw InputError("{}: truncated, or not an STL file: {} triangles need {} bytes, but it has {}", file, triangles,
                     size, bytes.size());
  }
  // Assimp refuses padding after the last triangle.
  CleanMesh mesh{"mesh.stl", std::string(bytes.substr(0, size)).replace(0, header_bytes, header_bytes, ' '), {}, {}};
  if (bytes.size() >= size + 50)
    mesh.notes.push_back(fmt::format("ignored {} bytes after the last triangle", bytes.size() - size));
  return mesh;
}

}  // namespace gsb
