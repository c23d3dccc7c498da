// Gives each stage an entry point of gsbench's, with plain vectors that link by name, which calls the author's.
// So no compiler's treatment of nested structs, old semantics or unused members comes into it.
#pragma once

#include "impl/compiler/hlsl/mend.hpp"

namespace gsb::compiler::hlsl {

struct ReadStage {
  Stage stage;
  std::unique_ptr<Unit> unit;
  Signature entry;
  std::set<std::string> properties{};  // of a Unity shader
  Mended mended{};
};

struct Linked {
  std::vector<Glsl> texts;           // each stage's whole HLSL
  std::vector<Channel> attributes;   // the vertex shader's inputs that something reads
  std::vector<Channel> varyings;     // likewise what reaches the rasteriser, the position first
  bool numbers_by_instance = false;  // each point is an instance, and SV_InstanceID is its number
};

/// "POSITION", "TEXCOORD0": what a manifest calls a Unity shader's attribute.
std::string attribute_by_semantic(const Channel& channel);

/// The stages are in their order, and `source` is the first's. It mends them. Throws InputError.
Linked link(std::vector<ReadStage>& stages, const Source& source);

}  // namespace gsb::compiler::hlsl
