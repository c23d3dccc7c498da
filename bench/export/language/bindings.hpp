// Exported code leaves the author's resources where they were bound, and puts gsbench's own where those are not.
#pragma once

#include "bench/export/language/language.hpp"

namespace gsb {

/// Those of the author's that mean something in that language, by the names that exported code has for them.
DeclaredBindings kept_bindings(const Model& model, Language language);

/// Renumbers a frame's bindings, in its steps, its sampler uniforms and its shaders' text.
void keep_opengl_bindings(const DeclaredBindings& kept, Frame& frame);

/// For OpenGL ES, which has few storage bindings and cannot move a block.
std::vector<Slot> kept_storage_slots(const DeclaredBindings& kept);
/// That block's number among `slots`. One that is not there yet is added, with the lowest that is free.
int storage_slot(const std::string& block, char stage, std::vector<Slot>& slots);

/// Gives out the bindings of one program under Vulkan, Direct3D or Metal.
class Numbering {
 public:
  Numbering(Language language, const DeclaredBindings& kept);

  /// Fills in the set and the number of a slot that has the rest.
  Slot number(Slot slot, Binding::Kind kind);

 private:
  [[nodiscard]] std::string space_of(const Slot& slot, Binding::Kind kind) const;

  Language::Kind language_;
  const DeclaredBindings& kept_;
  int own_set_ = 0;
  std::vector<Slot> given_;
  std::map<std::string, std::set<int>> taken_;  // by space_of
};

}  // namespace gsb
