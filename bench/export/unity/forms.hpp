// The ways in which a pass can run its geometry function without a geometry stage.
#pragma once

#include "bench/export/unity/pass_study.hpp"
#include "impl/compiler/all_includes.hpp"
#include "impl/compiler/hlsl/shaderlab_uses.hpp"

namespace gsb::unity {

struct PassForm {
  enum Kind {
    InPlace,  // each of the mesh's vertices, with no script
    Copies,   // the mesh's vertices, once or several times over
    Fixed,    // the same corners for each primitive, under static indices
    General,  // room for all that could be emitted, as a list of primitives
  };
  Kind kind = General;
  Topology output = Topology::Triangles;
  uint32_t invocations = 1;
  uint32_t stride = 0;  // the stream's slots for each invocation
  uint32_t corners = 0;
  uint32_t copies = 0;
  uint32_t copy_slots = 0;  // from one copy to the next
  std::vector<uint32_t> pattern{};
  std::vector<uint32_t> calls{};  // the slot of each corner
  std::vector<uint32_t> reads{};  // the one input vertex that each needs; or nothing
  uint32_t turn = 0;              // if a vertex runs only one turn of a loop: what each appends, and how many there are
  uint32_t turns = 0;
  bool is_computed = false;
  size_t draw = 0;  // among the script's, from 1

  [[nodiscard]] bool draws_as(const PassForm& other) const {
    return std::tie(output, corners, copies, pattern) ==
           std::tie(other.output, other.corners, other.copies, other.pattern);
  }
  /// For a reader.
  [[nodiscard]] std::string words() const;
};

/// The best first. Each follows from the emissions of all variants, but for its `turn`, which has yet to be proved.
/// Throws InputError for what Unity has no vertex shader for.
std::vector<PassForm> forms_for(const PassStudy& study, bool is_computed);

/// All that is decided, from which the files are written.
struct Rewrite {
  const UnityEngine& main;
  hlsl::UsedShaders used{};
  std::vector<PassStudy> studies{};
  std::vector<PassForm> forms{};          // one for each
  std::vector<std::string> attributes{};  // by semantic, in the order of the script's buffer

  /// The effect's, and then those through which it has a geometry stage.
  [[nodiscard]] std::vector<const hlsl::ShaderLab*> shaders() const;
  /// Of those, in any branch of an #if. Throws InputError.
  [[nodiscard]] std::vector<compiler::Included> own_includes() const;
  /// Its number; nothing for a pass that stays as it is.
  [[nodiscard]] std::optional<size_t> study_of(const hlsl::ShaderLab& shader, const hlsl::Pass& pass) const;
  /// Whether it names one of those shaders.
  [[nodiscard]] bool follows(const hlsl::ShaderUse& use) const;
  /// The script's, in its order.
  [[nodiscard]] std::vector<const PassForm*> draws() const;
  /// Whether some pass still draws the mesh itself.
  [[nodiscard]] bool keeps_renderer() const;
  void number_draws();
};

}  // namespace gsb::unity
