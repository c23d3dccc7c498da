// Reads Unity's ShaderLab: a .shader's properties, and each pass's state, pragmas and code.
#pragma once

#include <optional>

#include "impl/gl/glsl.hpp"

namespace gsb::compiler::hlsl {

/// Bytes of the file's text.
struct Span {
  size_t begin = 0;
  size_t end = 0;
};

struct Property {
  enum Kind { Real, Whole, Colour, Vector, Texture };
  std::string name;
  std::string label{};
  Kind kind = Real;
  std::vector<double> numbers{};
  std::vector<double> range{};                                   // the least and the most, or nothing
  std::string texture{};                                         // "white", "bump" and so on
  std::map<std::string, std::vector<std::string>> attributes{};  // by their names in lower case
  std::string place{};
};

struct Command {
  std::vector<std::string> words;  // a property's name has its brackets
  std::string place;
};

/// Keywords of which one is on at a time.
struct KeywordSet {
  std::vector<std::string> keywords;
  bool may_be_off = false;  // or else the first is on until another is
  bool is_local = false;    // or else a script can set it for all shaders
};

/// A UsePass, or a Fallback.
struct ShaderUse {
  std::string shader;
  std::string pass;  // nothing for a Fallback
  size_t end = 0;    // the byte after the shader's name

  /// As it is written.
  [[nodiscard]] std::string title() const;
  /// Whether the shader comes with Unity, and has no geometry stage.
  [[nodiscard]] bool names_unitys_own() const;
};

struct Pass {
  size_t number = 0;     // in the file, from 0
  size_t subshader = 0;  // the byte after that's {
  std::string name{};
  std::string place{};
  std::map<std::string, std::string> tags{};  // these two by their names in lower case
  std::map<std::string, Command> state{};
  std::string language{};    // CG, HLSL or GLSL; nothing for a pass without a program
  std::vector<Span> code{};  // the blocks that it shares, and then its own
  std::map<std::string, Command> pragmas{};
  std::vector<KeywordSet> keywords{};
  std::optional<ShaderUse> use{};  // if it is a UsePass

  /// The function that `#pragma vertex` and its like name, or nothing.
  [[nodiscard]] std::string entry(const std::string& pragma) const;
  [[nodiscard]] std::string light_mode() const { return tags.contains("lightmode") ? tags.at("lightmode") : ""; }
  /// "pass 1 (ShadowCaster)".
  [[nodiscard]] std::string title() const;
};

struct ShaderLab {
  /// Throws InputError.
  ShaderLab(std::string of_text, std::string of_file);

  /// By name, light mode or number; or with nothing wanted, the one that draws the picture. It has a geometry shader,
  /// and nothing that gsbench cannot run. Throws InputError.
  [[nodiscard]] const Pass& choose(const std::string& wanted) const;
  [[nodiscard]] Glsl lines(Span span) const;
  [[nodiscard]] std::string spelt_name() const { return text.substr(name.begin, name.end - name.begin); }

  std::string text;
  std::string file;
  Span name;  // within its quotes
  std::vector<Property> properties;
  std::vector<Pass> passes;
  std::vector<ShaderUse> uses;
};

/// Adds those that the pragmas in the lines declare.
void add_keywords(const Glsl& lines, std::vector<KeywordSet>& sets);

/// What Unity defines for the pass's light mode, under one directional light.
std::map<std::string, std::string> macros_of_pass(const Pass& pass);

/// Whether the text begins as a .shader of Unity's does.
bool is_shaderlab(const std::string& text);

}  // namespace gsb::compiler::hlsl
