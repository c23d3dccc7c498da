// What Unity does for one pass of a .shader: a new material's values, its own variables, and the pass's state.
#pragma once

#include "impl/compiler/hlsl/shaderlab.hpp"
#include "impl/own/engine.hpp"

namespace gsb {

class UnityEngine final : public Engine {
 public:
  /// Throws InputError.
  explicit UnityEngine(std::vector<compiler::Source> sources);

  void supply(Effect& effect) const override;
  [[nodiscard]] RenderState state(const Values& values) const override;
  [[nodiscard]] std::vector<compiler::Source> sources(const Values& values) const override;
  [[nodiscard]] Variants variants(const std::vector<compiler::Source>& sources, size_t most) const override;
  void complete(Effect& effect, const compiler::Compiled& compiled, const Values& values) const override;

  /// Those of that pass that are on.
  [[nodiscard]] std::set<std::string> keywords(const compiler::hlsl::Pass& of, const Values& values) const;
  /// `values`, changed so that a keyword of the pass is on or off.
  [[nodiscard]] Values with_keyword(Values values, const std::string& keyword, bool is_on) const;

  const compiler::hlsl::ShaderLab shader;
  const compiler::hlsl::Pass& pass;

 private:
  void add_parameters(const compiler::hlsl::Property& property);
  [[nodiscard]] std::string chosen_by_properties(const compiler::hlsl::KeywordSet& set, const Values& values) const;
  [[nodiscard]] Json property_feeds() const;
};

/// A property has its own name, unless gsbench has that.
std::string parameter_of_property(const std::string& name);

}  // namespace gsb
