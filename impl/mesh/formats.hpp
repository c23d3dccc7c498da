// Checks each mesh format, and restates it in the one form that Assimp reads correctly. Assimp 5.2 misreads, hangs
// on or crashes on many ordinary files: see docs/inputs.md. Everything here throws InputError, naming `file`.
#pragma once

#include <cmath>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "impl/base/files.hpp"

namespace gsb {

struct CleanMesh {
  std::string name;  // whose extension tells Assimp the format
  std::string bytes;
  std::map<std::string, std::string> side_files;  // by the name that `bytes` uses
  std::vector<std::string> notes;
};

CleanMesh clean_obj(std::string_view bytes, const std::string& file);
CleanMesh clean_ply(std::string_view bytes, const std::string& file);
CleanMesh clean_stl(std::string_view bytes, const std::string& file);
CleanMesh clean_fbx(std::string_view bytes, const std::string& file);
/// glTF or GLB, whatever the extension says.
CleanMesh clean_gltf(std::string_view bytes, const std::string& file);

std::string stray_primitives_note(uint64_t count);

/// Assimp keeps floats. A model far from the origin, such as a survey, is moved there first to keep its detail.
inline double origin_shift(double first_coordinate) { return std::abs(first_coordinate) > 1000 ? first_coordinate : 0; }

}  // namespace gsb
