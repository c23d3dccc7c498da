// A workload as far as it can be known before anything large is allocated.
#pragma once

#include <span>

#include "impl/effect/pattern.hpp"
#include "impl/gl/limits.hpp"
#include "impl/gl/program.hpp"
#include "impl/scene/census.hpp"

namespace gsb {

/// Which of `prebuilt`'s vertices are equal. That is slow to find, and the same whenever a workload is built again.
struct Welds {
  std::span<const uint32_t> known;  // what an earlier build found, or nothing
  std::vector<uint32_t> found;      // by the first build, if there was nothing
};

class Samplers;

struct Model {
  SharedEffect effect;
  Values values;
  uint64_t input_primitives = 0;  // of all instances
  Limits limits;
  Pattern pattern;
  Layers layers;
  uint64_t input_vertices = 0;          // of a mesh of triangles; for a generated one, a little over
  std::shared_ptr<const Model> port{};  // of the effect's port, if it has one
  std::string unusable{};               // why only the effect's original can be drawn, if so
  bool order_shows = false;             // as a scene has found, for an effect that keeps its order unasked
  std::optional<Census> census{};       // if an earlier scene has taken it
  std::shared_ptr<Welds> welds{};
  std::shared_ptr<const Samplers> samplers{};  // of an original, once a scene has made them
  /// The most input primitives that the census gives an original in one draw.
  uint64_t census_piece = ~uint64_t{0};
  uint64_t data_bytes = 0;       // of its textures and buffers, as impl/scene/data_bytes.hpp counts them
  bool nudges_varyings = false;  // by their last bits, to see what the fragment shader makes of that
  // These two are for code that is taken home.
  bool any_size = false;                // a form also makes the calls that have nothing to draw at this size
  bool moves_provoking_vertex = false;  // to the other end of each primitive, for an API that takes it from there

  /// The input primitives of one instance.
  [[nodiscard]] uint64_t primitives_each() const;
  [[nodiscard]] uint64_t instances() const { return input_primitives / primitives_each(); }
  [[nodiscard]] uint64_t draws() const { return effect->draws_for(values, primitives_each()); }
  [[nodiscard]] uint64_t elements() const { return input_primitives * pattern.elements; }
  [[nodiscard]] uint64_t pattern_primitives() const { return pattern.indices.size() / vertices_in(effect->output); }
  /// The most vertices that one element of an effect that streams can emit.
  [[nodiscard]] uint32_t stream_vertices() const {
    return static_cast<uint32_t>(pattern_primitives()) + vertices_in(effect->output) - 1;
  }
  [[nodiscard]] uint64_t input_vertex_bytes() const;
  [[nodiscard]] uint64_t input_index_bytes() const;
  [[nodiscard]] uint64_t input_bytes() const { return input_vertex_bytes() + input_index_bytes(); }
  [[nodiscard]] uint32_t tuning(const std::string& name) const { return static_cast<uint32_t>(values.at(name)); }
  /// How many layers the elements count through.
  [[nodiscard]] int element_layers() const {
    if (effect->layers_are_viewports) return static_cast<int>(effect->state.viewports.size());
    return effect->layer_by_element ? layers.count : 1;
  }
  [[nodiscard]] bool is_layered() const { return element_layers() > 1; }
  /// Whether a technique without a geometry shader must draw each layer in a pass of its own.
  [[nodiscard]] bool layer_passes() const { return is_layered() && limits.vertex_layer == 0; }
  [[nodiscard]] bool writes_layer() const { return is_layered() && !layer_passes(); }
  [[nodiscard]] bool keeps_order() const { return effect->order_matters() || order_shows; }
  /// Whether the primitives of copies of the input must be drawn in order.
  [[nodiscard]] bool copies_keep_order() const {
    return effect->keeps_order_unasked ? order_shows : effect->order_matters();
  }
};

/// For an API that can take flat varyings only from a primitive's first vertex, or only from its last.
void fit_provoking_vertex(Model& model, bool first_provokes);

/// Runs the effect's pattern functions on the GPU, checks the answers, and compiles its fragment shader.
/// Throws InputError for a fault in a user's effect.
Model make_model(SharedEffect effect, Values values, uint64_t input_primitives, uint64_t input_vertices,
                 const Limits& limits, ProgramCache& programs);

}  // namespace gsb
