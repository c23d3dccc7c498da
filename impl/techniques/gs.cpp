// `gs` and `gs-invocations`: an ordinary draw of the input, which a geometry shader expands.
#include <fmt/ranges.h>

#include "impl/techniques/copies.hpp"
#include "impl/techniques/gs_plan.hpp"
#include "impl/techniques/technique.hpp"

namespace gsb {
namespace {

// Instances are drawn one whole input after another, which reorders the output. Where order matters, each input
// primitive is repeated in an index buffer instead.
bool repeats_input(const Model& model, const GsPlan& plan) { return plan.instances > 1 && model.keeps_order(); }

// For each instance of the input.
uint32_t instances_each(const Model& model, const GsPlan& plan) {
  return repeats_input(model, plan) ? 1 : plan.instances;
}

gl::Buffer repeated_indices(const InputPart& part, const Effect& effect, uint32_t repeats) {
  const uint32_t width = effect.input_vertices();
  const size_t count = size_t{part.primitives_each()} * width;
  const std::vector<uint32_t> own = effect.adjacency ? part.indices.read<uint32_t>(count) : part.host_indices;
  std::vector<uint32_t> indices;
  indices.reserve(count * repeats);
  for (uint32_t first = 0; first < count; first += width) {
    for (uint32_t i = 0; i < width * repeats; ++i)
      indices.push_back(own.empty() ? first + i % width : own[first + i % width]);
  }
  return gl::Buffer(indices);
}

// Straight-line code, in which every corner number is a constant that the compiler folds.
std::string unrolled_pattern(const Pattern& pattern) {
  std::string code;
  for (const Strip& strip : pattern.strips) {
    const size_t in_a_row = pattern.emits == Emits::Prefix ? 1 : 4;
    for (size_t i = 0; i < strip.size(); ++i) {
      if (pattern.emits == Emits::Prefix) code += fmt::format("  if (corners <= {}) return;\n", strip[i]);
      code += fmt::format("{} gsb_emit(e, {}, layer);{}", i % in_a_row == 0 ? " " : "", strip[i],
                          (i + 1) % in_a_row == 0 || i + 1 == strip.size() ? "\n" : "");
    }
    if (&strip != &pattern.strips.back()) code += "  EndPrimitive();\n";
  }
  return code;
}

ShaderBuilder gs_shaders(const Model& model, const GsPlan& plan) {
  const Effect& effect = *model.effect;
  ShaderBuilder builder(model, true);
  builder.define("GSB_INPUT", input_layout_name(effect));
  builder.flag("TAKES_STREAM", effect.streams);
  builder.define("GSB_OUTPUT", strip_layout_name(effect.output));
  builder.define("GSB_MAX_VERTICES", plan.max_vertices);
  builder.define("GSB_INVOCATIONS", plan.invocations);
  builder.define("GSB_INSTANCES", plan.instances);
  builder.define("GSB_ELEMENTS_PER_PIECE", plan.elements_per_piece);
  builder.define("GSB_SEGMENTS", plan.segments.size());
  // With repeats, each primitive arrives several times in a row.
  std::string instance =
      effect.is_instanced() ? fmt::format("gsb_instance[0] % {}", plan.instances) : "gsb_instance[0]";
  if (repeats_input(model, plan)) instance = fmt::format("gl_PrimitiveIDIn % {}", plan.instances);
  builder.define("GSB_INSTANCE_NUMBER", fmt::format("gl_InstanceID / {}", instances_each(model, plan)));
  builder.define("GSB_PRIMITIVE", repeats_input(model, plan)
                                      ? fmt::format("uint(gl_PrimitiveIDIn / {})", plan.instances)
                                      : "uint(gl_PrimitiveIDIn)");
  builder.define("GSB_PIECE", plan.instances > 1 ? fmt::format("{} * {} + gl_InvocationID", instance, plan.invocations)
                              : plan.pieces > 1  ? "gl_InvocationID"
                                                 : "0");
  // Several elements share one reading of the input instead.
  builder.flag("CULLS_EARLY", effect.culls_early && model.pattern.culls() && model.pattern.elements == 1);
  builder.choose("emit_pattern", "techniques/gs/pattern_loop");
  if (model.pattern.strip_vertices() <= 32) builder.generate("emit_pattern", unrolled_pattern(model.pattern));
  std::vector<std::string> rows;
  for (const Segment& s : plan.segments)
    rows.push_back(fmt::format("  ivec3({}, {}, {})", s.first_strip, s.begin, s.vertices));
  builder.generate("segments", fmt::format("{}\n", fmt::join(rows, ",\n")));
  return builder;
}

class GeometryShader final : public Technique {
 public:
  GeometryShader(const Scene& scene, bool spread)
      : Technique(scene), plan_(plan_gs(scene.model, spread)), chunks_(scene.chunks(whole_parts, false)) {
    reorders = plan_.instances > 1 && !repeats_input(scene.model, plan_);
    link_form(gs_shaders(scene.model, plan_));
    for (const Chunk& chunk : chunks_) {
      const gl::VertexArray& array = arrays_.emplace_back(gl::make_vertex_array());
      describe_input(array, *scene.model.effect, instances_each(scene.model, plan_));
      glBindVertexArray(array);
      bind_vertices(*scene.model.effect, scene.input(), *chunk.part);
      if (repeats_input(scene.model, plan_)) {
        repeated_.push_back(repeated_indices(*chunk.part, *scene.model.effect, plan_.instances));
        buffer_bytes += repeated_.back().bytes();
      }
      glVertexArrayElementBuffer(array, repeated_.empty() ? chunk.part->indices : repeated_.back());
    }
    if (plan_.pieces > 1) {
      notes.push_back(fmt::format("{} invocations x {} instances of at most {} vertices", plan_.invocations,
                                  plan_.instances, plan_.max_vertices));
    }
  }

  void issue_draws() const override {
    const Effect& effect = *scene_.model.effect;
    const uint32_t repeats = repeated_.empty() ? 1 : plan_.instances;
    for (size_t i = 0; i < chunks_.size(); ++i) {
      const auto instances = static_cast<GLsizei>(plan_.instances / repeats * chunks_[i].part->instances);
      const auto vertices =
          static_cast<GLsizei>(chunks_[i].part->primitives_each() * effect.input_vertices() * repeats);
      scene_.bind_for_draw(chunks_[i]);
      glBindVertexArray(arrays_[i]);
      if (effect.is_indexed() || repeats > 1) {
        glDrawElementsInstanced(input_mode(effect), vertices, GL_UNSIGNED_INT, nullptr, instances);
      } else {
        glDrawArraysInstanced(input_mode(effect), 0, vertices, instances);
      }
    }
  }

  [[nodiscard]] std::optional<Sizing> sizing() const override {
    const Effect& effect = *scene_.model.effect;
    const uint32_t repeats = repeated_.empty() ? 1 : plan_.instances;
    const Amount primitives = primitives_of_an_instance(scene_.model);
    Sizing sizing = sizing_of(chunks_);
    sizing.draws = {
        {primitives * effect.input_vertices() * repeats, instances_of(scene_.model) * (plan_.instances / repeats)}};
    std::vector<uint32_t> pattern(size_t{effect.input_vertices()} * repeats);
    for (uint32_t i = 0; i < pattern.size(); ++i) pattern[i] = i % effect.input_vertices();
    for (const gl::Buffer& each : repeated_)
      sizing.indices[each] = {pattern, effect.input_vertices(), primitives, effect.is_indexed()};
    return sizing;
  }

 private:
  void link_form(const ShaderBuilder& builder) {
    const Model& model = scene_.model;
    const bool plain_copies = model.effect->copies != Copies::No && !model.effect->spells_out_pattern;
    if (model.effect->streams) {
      form = "an invocation for each stream of vertices";
      link(builder, "gs", {"gs/input.vert", "gs/stream.geom"});
    } else if ((plain_copies || (copies_triangles(model) && !model.pattern.culls())) && model.pattern.elements == 1 &&
               plan_.pieces == 1) {
      form = "the vertex stage does the work";
      link(builder, "gs", {"gs/forward.vert", "gs/forward.geom"});
    } else if (plain_copies && model.pattern.culls()) {
      form = "copies culled in clip space";
      link(builder, "gs", {"gs/input.vert", "gs/layers.geom"});
      recorded_stages_ = {stages[0], builder.build("techniques/gs/elements.geom")};  // which can leave the camera out
    } else if (model.effect->copies == Copies::Spaced && model.pattern.elements > 1 && plan_.segments.size() == 1) {
      form = "copies stepped in clip space";
      link(builder, "gs", {"gs/spaced.vert", "gs/spaced.geom"});
    } else if (plan_.pieces == 1) {
      form = "one invocation for each primitive";
      link(builder, "gs", {"gs/input.vert", "gs/whole.geom"});
    } else if (plan_.segments.size() == 1) {
      form = "elements spread over invocations";
      link(builder, "gs", {"gs/input.vert", "gs/elements.geom"});
    } else {
      form = "strips spread over invocations";
      link(builder, "gs", {"gs/input.vert", "gs/segments.geom"});
    }
  }

  GsPlan plan_;
  std::vector<Chunk> chunks_;
  std::vector<gl::VertexArray> arrays_;
  std::vector<gl::Buffer> repeated_;
};

template <bool Spread>
TechniqueInfo gs_info(const char* name, const char* description) {
  return {name,
          Family::GeometryShader,
          description,
          {{suits_all,
            [](const Model& model) -> uint64_t {
              const GsPlan plan = plan_gs(model, Spread);
              return repeats_input(model, plan)
                         ? model.input_primitives * model.effect->input_vertices() * plan.instances * 4
                         : 0;
            },
            [](const Scene& scene) -> std::unique_ptr<Technique> {
              return std::make_unique<GeometryShader>(scene, Spread);
            }}}};
}

}  // namespace

TechniqueInfo gs_technique() {
  TechniqueInfo info = gs_info<false>("gs", "A geometry shader emits each input primitive's strips");
  info.forms.insert(info.forms.begin(), original_form());
  return info;
}

TechniqueInfo gs_invocations_technique() {
  return gs_info<true>("gs-invocations", "Elements or strips are spread over geometry shader invocations");
}

}  // namespace gsb
