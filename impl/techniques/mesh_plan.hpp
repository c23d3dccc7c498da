// Which mesh shader draws an effect, and how its work is divided among work groups.
#pragma once

#include "impl/techniques/technique.hpp"

namespace gsb {

struct MeshPlan {
  enum Items { Elements, PatternPieces, MeshletCopies };
  Items items = Elements;
  std::string form;
  std::string task;  // the templates; no task stage if this is empty
  std::string mesh;
  uint32_t threads = 0;
  uint32_t task_threads = 0;
  uint32_t max_vertices = 0;
  uint32_t max_primitives = 0;
  uint32_t per_group = 1;  // items in a mesh work group
  uint32_t pieces = 1;     // or work groups for an item

  [[nodiscard]] uint64_t mesh_groups(uint64_t count) const { return divide_up(count, per_group) * pieces; }
};

/// Throws Unsupported if the target has more layers than a mesh shader may write to.
void require_mesh_layers(const Model& model);

/// Throws Unsupported without either extension, and as the above.
MeshPlan plan_mesh(const Model& model);

/// Defines the words that every mesh shader has. With `recorded`, they write to a buffer in place of their outputs.
void define_mesh_words(ShaderBuilder& builder, const Model& model, const MeshPlan& plan, bool recorded);

/// The task stage, if any, and the mesh stage.
std::vector<ShaderSource> mesh_stages(const Model& model, const MeshPlan& plan, bool recorded);

}  // namespace gsb
