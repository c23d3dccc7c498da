// Flattens what Assimp read into one mesh.
#pragma once

#include <vector>

#include "impl/mesh/mesh.hpp"

struct aiScene;

namespace gsb {

struct MergeRules {
  bool weld = false;            // Assimp gives each face of this format vertices of its own
  bool positions_only = false;  // the other attributes belong to faces, and would prevent welding
};

/// Throws InputError on a bad index. Assimp's post-processing trusts indices, so call this first.
void check_scene(const aiScene& scene, const std::string& file);

/// All the nodes' triangles, or else all their vertices, in world space and normalised.
Mesh merge_scene(const aiScene& scene, MergeRules rules, const std::string& file, std::vector<std::string>& notes);

}  // namespace gsb
