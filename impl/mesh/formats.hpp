// The readers of each mesh format. Everything here throws InputError, naming `file`.
#pragma once

#include <cmath>
#include <functional>
#include <glm/mat4x4.hpp>
#include <limits>
#include <map>
#include <optional>
#include <span>

#include "impl/base/files.hpp"
#include "impl/mesh/mesh.hpp"

namespace gsb {

/// Stands for a missing UV until the mesh is normalised, when the planar one can be worked out.
constexpr float no_uv = std::numeric_limits<float>::max();

/// One mesh of a file, as it is there.
struct MeshPart {
  std::vector<MeshVertex> vertices;
  std::vector<uint32_t> corners;     // of all its faces, one after another
  std::vector<uint32_t> face_sizes;  // 3 or more
  std::vector<uint32_t> lines;       // two vertices each
  uint64_t strays = 0;               // lines and points, as the file counts them
  bool weld = false;                 // equal vertices are one vertex in this format

  /// One index is a point, and two are a line.
  void add_face(std::span<const uint32_t> indices);
  /// For attributes that a file gives for each of `corners`: `change` sets them, and a vertex is split where they
  /// differ.
  void vary_by_corner(const std::function<void(size_t corner, MeshVertex& vertex)>& change);
};

struct Placement {
  size_t part = 0;
  glm::dmat4 transform{1};
};

struct MeshFile {
  std::vector<MeshPart> parts;
  std::vector<Placement> placements;
  std::vector<std::string> notes{};
  std::string side_bytes{};  // of the other files that were read
  std::vector<std::string> side_files{};
};

MeshFile read_obj(std::string_view bytes, const std::string& file);
MeshFile read_ply(std::string_view bytes, const std::string& file);
MeshFile read_stl(std::string_view bytes, const std::string& file);
MeshFile read_off(std::string_view bytes, const std::string& file);
MeshFile read_fbx(std::string_view bytes, const std::string& file);
MeshFile read_3mf(std::string_view bytes, const std::string& file);

/// The content of a file in a package, if it is there.
using PackageFiles = std::function<std::optional<std::string>(const std::string& name)>;
MeshFile read_3mf_package(const PackageFiles& files, const std::string& file);

/// Splitting the vertices for them would change what is measured, and no effect needs them.
constexpr const char* face_colors_note = "left out the colours of its faces";

/// Files for Assimp, by name. It sees nothing else.
struct AssimpInput {
  std::string main;  // whose extension tells it the format
  std::map<std::string, std::string> files;
  std::vector<std::string> notes{};
  std::string side_bytes{};
  std::vector<std::string> side_files{};
};

MeshFile read_with_assimp(AssimpInput input, const std::string& file);

/// glTF or GLB, whatever the extension says, restated without what Assimp would misread.
AssimpInput clean_gltf(std::string_view bytes, const std::string& file);
AssimpInput clean_collada(std::string_view bytes, const std::string& file);

MeshFile single_part(MeshPart part);

/// As parse_number, but also with a decimal comma, and with the ways in which C libraries spell NaN and infinity.
std::optional<double> parse_mesh_number(std::string_view word);

/// The path that a URI's escapes spell.
std::string percent_decoded(std::string_view uri);

inline bool is_index(double value) { return value >= 0 && value < 0x1p32 && value == std::floor(value); }

/// Vertices are floats. A model far from the origin, such as a survey, is moved there first to keep its detail.
inline glm::dvec3 origin_shift(glm::dvec3 first) {
  const auto along = [](double coordinate) { return std::abs(coordinate) > 1000 ? coordinate : 0; };
  return {along(first.x), along(first.y), along(first.z)};
}

/// Out of range becomes infinite, where a cast would be undefined.
inline float narrow(double value) { return std::abs(value) < 1e38 ? static_cast<float>(value) : HUGE_VALF; }

}  // namespace gsb
