// What an engine does for its shaders, so that no manifest has to say it.
#pragma once

#include "impl/compiler/compiler.hpp"

namespace gsb {

/// As it stands it is OpenGL's, which does little.
class Engine {
 public:
  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  /// Sets the axes, and adds the feeds that the manifest does not have.
  virtual void supply(Effect& effect) const;
  /// Before the manifest's changes.
  [[nodiscard]] virtual RenderState state(const Values& /*values*/) const { return {}; }
  /// With the macros that these values choose.
  [[nodiscard]] virtual std::vector<compiler::Source> sources(const Values& /*values*/) const { return given; }
  /// The same `sources` with each combination of the macros that may change while they are in use; nothing if those are
  /// over `most`.
  using Variants = std::optional<std::vector<std::vector<compiler::Source>>>;
  [[nodiscard]] virtual Variants variants(const std::vector<compiler::Source>& /*sources*/, size_t /*most*/) const {
    return Variants(std::in_place);
  }
  /// Once the shaders are compiled, and the effect has its original.
  virtual void complete(Effect& /*effect*/, const compiler::Compiled& /*compiled*/, const Values& /*values*/) const {}

  /// Of those parameters alone.
  [[nodiscard]] Values defaults() const;

  std::vector<compiler::Source> given;  // by the manifest
  std::vector<Parameter> parameters;    // that the shaders declare
  std::string hash;                     // of what it has read beside the code
};

/// That of the sources' language. Throws InputError.
std::shared_ptr<const Engine> engine_for(std::vector<compiler::Source> sources);

}  // namespace gsb
