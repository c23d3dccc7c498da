// Joins a template from shaders/ with an effect's GLSL.
#pragma once

#include "impl/scene/interface_glsl.hpp"
#include "impl/scene/model.hpp"

namespace gsb {

class ShaderBuilder {
 public:
  /// `has_geometry_stage` says that layers are chosen there, so that they never need passes of their own.
  explicit ShaderBuilder(const Model& model, bool has_geometry_stage = false);

  /// Chooses between a template's `#if NAME` branches.
  void flag(const std::string& name, bool value) { options_.flags[name] = value; }
  /// Adds to <generated/constants>.
  template <class T>
  void define(const std::string& name, const T& value) {
    constants_ += fmt::format("#define {} {}\n", name, value);
  }
  /// Supplies <generated/NAME>.
  void generate(const std::string& name, const std::string& text);

  /// "techniques/gs.geom" gives the shader "gs.geom" from shaders/techniques/gs.geom.glsl.
  ShaderSource build(const std::string& name);

 private:
  GlslOptions options_;
  std::string constants_;
};

/// "FILE:LINE" of the first mention of `name` in the effect's geometry code.
std::string definition_of(const Effect& effect, const std::string& name);

}  // namespace gsb
