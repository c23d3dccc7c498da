// The compiler of an author's own shaders: what it is asked, and what it answers. docs/architecture.md has its passes.
#pragma once

#include <algorithm>
#include <map>
#include <set>

#include "impl/compiler/emissions.hpp"
#include "impl/compiler/flow.hpp"
#include "impl/compiler/front/front_end.hpp"
#include "impl/effect/effect.hpp"

namespace gsb::compiler {

/// By the name that a manifest gives a uniform.
using UniformValues = std::map<std::string, std::vector<double>>;

struct Request {
  std::vector<Source> sources;  // by Stage; there may be no fragment shader
  std::vector<Macros> macros{{}, {}, {}};
  std::map<std::string, bool> fed_attributes{};  // whether each gets the mesh's positions
  UniformValues uniforms{};                      // with no numbers, for those that are not known beforehand
  int layers = 1;
  int viewports = 1;      // if they do not overlap, so that the order between them cannot show
  bool upgrades = false;  // a driver has refused the text as it is
  bool surveys = false;   // for the flow, in place of a translation
  bool analyses = true;   // or else it goes straight to the general form, and finds no flow
  bool assumes = true;    // or else no uniform's value is used, not even an initialiser
  /// For the emissions, in place of a translation. They are compared with those of the `rival`, if there is one.
  bool lists_emissions = false;
  std::vector<Source> rival{};
};

/// An attribute, a uniform, or a member of a block or of a struct.
struct Variable {
  std::string section{};  // of the manifest: inputs, uniforms or buffers
  std::string block{};
  std::string name{};             // "lights.colour", for that of each light
  std::string type{};             // of one element
  std::string format{};           // of an image
  uint32_t elements = 1;          // 0 for an array of no fixed length
  uint32_t length = 1;            // of the innermost of its arrays
  std::vector<double> initial{};  // the initialiser's numbers, if it is no array
  bool initialised = false;
  bool used = false;
  bool written = false;

  /// Its name in a manifest.
  [[nodiscard]] std::string key() const { return block.empty() ? name : block + "." + name; }
  /// The name that says what it holds: for a block that is only its `data`, the block's.
  [[nodiscard]] const std::string& telling_name() const { return name == "data" && !block.empty() ? block : name; }
};

struct Compiled {
  struct Text {
    Glsl glsl;     // for the driver
    Glsl watched;  // the same with loops that end, if it needs that
    std::set<std::string> device_macros;
    std::string errors;  // if glslang refuses it
  };
  std::vector<Text> stages;
  std::string why_cross_compiled;            // if no driver could be given the author's text: "they came as SPIR-V"
  std::map<std::string, std::string> files;  // all that were read, with their hashes
  std::set<std::string> undefined_macros;    // that a stage tests, and that none defines
  std::set<std::string> foreign_directives;  // that GLSL does not have, and that are not ignored
  std::map<std::string, std::string> missing_includes;  // that were skipped, each with its error
  std::vector<std::string> findings;                    // how the entry points of HLSL were chosen
  std::map<std::string, std::string> effect_state;      // of an .fx file's pass, in lower case
  std::set<std::string> stood_in;                       // Unity's includes for which gsbench's own were read
  std::vector<Variable> variables;
  std::set<std::string> words;                     // of the code as written, in any branch of an #if
  std::map<std::string, double> constants;         // of Vulkan's specialisation
  std::map<std::string, std::string> subroutines;  // the function that each subroutine uniform stands for
  std::map<std::string, std::string> slots;        // of Vulkan's resources and attributes, by name: "set0_binding1"
  DeclaredBindings bindings;
  WrittenFor written_for = WrittenFor::OpenGl;
  Flow flow;
  uint32_t max_vertices = 0;
  uint32_t invocations = 1;  // 0 if not even the geometry shader's `layout` lines could be read
  bool writes_layer = false;
  bool writes_viewport = false;
  bool reads_primitive_id = false;
  bool can_emit = true;  // false if that is proved, whatever the values
  /// The translation, and as much of the input and the output as is known without one. `unusable` says why not.
  Expansion expansion;
  Emissions emissions;
  /// The uniforms with other values of which the answer might be another.
  std::set<std::string> consulted;
  /// The uniforms that it calls by another name.
  std::map<std::string, std::string> aliases;

  /// Whether glslang takes every stage.
  [[nodiscard]] bool compiles() const {
    return std::ranges::all_of(stages, [](const Text& stage) { return stage.errors.empty(); });
  }
};

/// Returns a file's bytes, or throws InputError.
using ReadBytes = std::function<std::string(const std::string& file)>;
/// Hears of each step, with the file that it reads if that is the front end's.
using Progress = std::function<void(const std::string& file)>;

/// Throws InputError.
Compiled compile(const Request& request, const ReadBytes& read, const Progress& progress = {});

}  // namespace gsb::compiler
