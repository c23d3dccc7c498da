// An effect: what is drawn. docs/writing-effects.md has the format in which one is written by hand.
#pragma once

#include <array>
#include <optional>

#include "impl/base/input_files.hpp"
#include "impl/effect/authors_api.hpp"
#include "impl/effect/draw.hpp"
#include "impl/effect/expansion.hpp"
#include "impl/effect/feed.hpp"
#include "impl/effect/framebuffer.hpp"
#include "impl/effect/parameter.hpp"
#include "impl/effect/render_state.hpp"
#include "impl/gl/axes.hpp"
#include "impl/gl/layers.hpp"
#include "impl/gl/program.hpp"

namespace gsb {

/// Where the input lies, and how it is seen.
struct Staging {
  double input_scale = 1;
  double input_offset = 0;         // added to x and y after that
  double radius = 1;               // of the ball that the camera frames
  std::array<double, 3> centre{};  // of that ball
  bool orthographic = false;
  Axes axes = Axes::OpenGl;
  /// If over 0: generated places lie on the plane y = 0, up to this far along x and z.
  double ground = 0;
  /// If over 0: the camera stands this far from the centre, with this field of view in degrees, whatever is emitted.
  double camera_distance = 0;
  double field_of_view = 0;
};

struct ImageUse {
  std::string format;  // as GLSL spells it
  bool is_written = false;
};

/// A program with a geometry shader that defines what must be drawn, and that `gs` runs.
struct Original {
  ProgramSource source;
  uint32_t max_vertices = 0;
  uint32_t invocations = 1;
  bool reads_primitive_id = false;
  std::string why_cross_compiled{};  // if the source is not the author's text
  ProgramSource watched{};           // the same with loops that end, if it has any that might not
  std::map<std::string, ImageUse> images{};
  Aliases aliases{};
  std::vector<std::string> undefined_macros{};
  bool can_emit = true;        // or else no value makes it
  bool packs_tightly = false;  // a file for a buffer has no padding, as in Direct3D
  DeclaredBindings bindings{};
  std::string language{};  // for `shaders --language`, where its author would want another than GLSL
  std::string caveat{};    // how it differs from what its engine would run, in sentences
};

struct Effect;
using SharedEffect = std::shared_ptr<const Effect>;

struct Effect : Expansion {
  std::string name;
  std::string description;
  Layers layers;
  std::string layers_parameter;       // if one gives their number
  std::vector<Parameter> parameters;  // the input's size first
  std::vector<Grid> sweep;
  bool fits_sizes = false;     // its default sweep is sizes that suit the device
  bool fits_geometry = false;  // those are for geometry alone, and one more is drawn with fill
  RenderState state;
  WrittenFor written_for = WrittenFor::OpenGl;
  bool has_material = false;     // its shaders give their own values and state, so nothing guesses those
  bool picture_checked = false;  // by its author, so that an unusual one raises no doubt
  bool assumes_values = true;    // its translation may be made for the values of uniforms that decide what is emitted
  Staging staging;
  bool keeps_order_unasked = false;  // nobody has said that its order shows, so a scene looks before a form changes it
  Glsl shade;                        // empty if it writes only depth
  Feeds inputs;
  Feeds uniforms;
  Feeds buffers;
  std::optional<Original> original;
  std::shared_ptr<const Draw> draw;  // in place of a mesh
  std::optional<Framebuffer> framebuffer;
  std::optional<Capture> capture;
  SharedEffect port;  // another effect that draws the same, and is measured beside it
  /// Where its code depends on the device or on the values: gives the effect for the current context and these values.
  std::function<SharedEffect(const Effect&, const Values&, ProgramCache&)> for_workload;

  std::string origin;              // what load_effect was given
  std::vector<std::string> files;  // those read from disk; none for a built-in effect
  SharedFiles reader;              // which has them as they were then
  std::string hash;                // of the manifest and the GLSL
  std::string branches_hash;       // of the files that only another keyword or another device includes

  /// The picture depends on the order of the primitives with blending, without depth writes, and with ties in depth.
  [[nodiscard]] bool order_matters() const {
    return state.blend.is_on() || !state.writes_depth() || !state.nearest_wins() || state.keep_order;
  }
  [[nodiscard]] bool is_indexed() const {
    return input == Topology::Triangles || adjacency || (draw && draw->needs_indices());
  }
  /// Whether its input has instances, even if only one is asked for. Its indices and its vertices are those of one.
  [[nodiscard]] bool is_instanced() const;
  [[nodiscard]] bool is_top_down() const { return framebuffer && framebuffer->top_down; }
  /// Whether the target's first row is the picture's top, as a cube map's is in any API.
  [[nodiscard]] bool starts_at_top() const { return is_top_down() || layers.kind == Layers::Cube; }
  /// Whether y in clip space runs down the picture.
  [[nodiscard]] bool has_y_down() const { return starts_at_top() != state.flip_y; }
  [[nodiscard]] Surface surface() const { return framebuffer ? framebuffer->surface : Surface(); }
  [[nodiscard]] const Parameter* find_parameter(const std::string& parameter) const;
  /// Throws InputError, suggesting the nearest name.
  [[nodiscard]] const Parameter& parameter(const std::string& parameter) const;
  [[nodiscard]] Values defaults() const;
  [[nodiscard]] Layers layers_for(const Values& values) const;
  /// Whether `draws` is gsbench's parameter, and not one of the effect's own.
  [[nodiscard]] bool takes_draws() const;
  /// That of the number of instances of a mesh, if there is one.
  [[nodiscard]] const Parameter* instances_parameter() const;
  [[nodiscard]] uint64_t instances_for(const Values& values) const;
  /// Into how many draws an input of this size is cut. None is empty.
  [[nodiscard]] uint64_t draws_for(const Values& values, uint64_t primitives) const;
};

std::vector<std::string> builtin_effect_names();

/// An effect in gsbench's format, without its name and origin. `folder` ends in a slash. Throws InputError.
Effect assemble_effect(const std::string& folder, std::string_view manifest, const GlslOptions& options);

/// Everything but the name, the GLSL and the origin.
Effect parse_manifest(std::string_view text, const std::string& file);

/// These serve both kinds of manifest. The common keys are read once the input is known.
void require_effect_format(const JsonNode& root);
/// `implied` are the parameters that the shaders themselves declare, of which the manifest may change the defaults.
void read_common_keys(const JsonNode& root, Effect& effect, const std::vector<Parameter>& implied = {});
void read_sweep(const JsonNode& root, Effect& effect);
/// Layout is left out: a file that was only saved again is the same effect.
std::string hash_of_code(std::string code);

/// An object of parameter names and their values, as in a manifest's or a suite's sweep.
Grid parse_grid(const Effect& effect, const JsonNode& node);

}  // namespace gsb
