// Reads a user's mesh file.
#pragma once

#include <functional>

#include "impl/base/files.hpp"
#include "impl/mesh/mesh.hpp"

namespace gsb {

struct ImportedMesh {
  Mesh mesh;  // merged, triangulated, normalised, and with every attribute filled in
  std::string hash;
  std::vector<std::string> notes;
  uint64_t strays = 0;                    // lines and points beside the triangles
  std::vector<std::string> side_files{};  // the others that were read, such as a glTF's buffers
};

/// Imports in a child process under limits of time and memory, so that no file can crash or hang this one.
/// Throws InputError naming the file and the cause.
ImportedMesh load_mesh(const fs::path& path);

/// The child's side of load_mesh: what `gsbench internal-import` runs.
int serve_mesh_import();

/// Imports in this process. `before_parsing` is told how many bytes are about to be read.
ImportedMesh import_mesh(const fs::path& path, const std::function<void(uint64_t)>& before_parsing = {});

}  // namespace gsb
