// What gsbench makes up in place of an application's clock and textures, and whether that decides what is emitted.
#pragma once

#include <nlohmann/json.hpp>

#include "impl/look/look.hpp"

namespace gsb {

/// A sampler that gets no file.
struct StandIn {
  std::string name;              // of its feed
  bool is_unsaid = false;        // the manifest has no entry for it
  bool is_picture = false;       // it gets the generated picture
  bool is_for_geometry = false;  // the vertex or the geometry shader reads it
};

/// Of an effect with an original. With `has_texture`, the user has replaced the generated picture.
std::vector<StandIn> stand_ins_of(const Effect& effect, bool has_texture, ProgramCache& programs);

/// Whether the vertex or the geometry shader reads a uniform or a buffer that this parameter feeds.
bool geometry_reads(const Effect& effect, const std::string& parameter, ProgramCache& programs);

/// Noise, white and black, as a manifest has them.
const std::vector<Json>& texture_choices();

/// In seconds, the likeliest to show an animation first.
const std::vector<Json>& time_choices();

/// Whether it draws several triangles for each of a mesh, as fur does. A fragment shader may then cut those to shape.
bool is_layered(const Look& look, const Effect& effect, const StandIn& texture);

struct Dependence {
  bool on_time = false;
  std::map<std::string, std::string> on_textures;  // what each gets, in words

  /// Sentences for the user; or nothing, if it depends on neither.
  [[nodiscard]] std::string sentences(double time) const;
};

/// Tries other values, and leaves the looker as it was.
Dependence find_dependence(Looker& looker, const std::vector<StandIn>& textures);

}  // namespace gsb
