#include "impl/scene/shader_builder.hpp"

#include <algorithm>
#include <array>

#include "impl/base/text.hpp"

namespace gsb {
namespace {

// The number of vertex i of a primitive.
std::string vertex_index_glsl(const Effect& effect) {
  std::string text = effect.is_instanced() ? "(primitive % gsb_chunk.primitives)" : "primitive";
  if (effect.input_vertices() > 1) text = fmt::format("{}u * {} + uint(i)", effect.input_vertices(), text);
  return effect.is_indexed() ? "gsb_fetch_index(" + text + ")" : text;
}

}  // namespace

LeavesOut leaves_out_by(const Model& model) {
  const Effect& effect = *model.effect;
  if (model.pattern.emits != Emits::Prefix || effect.streams ||
      (model.pattern.is_plain_strip() && effect.output == Topology::Triangles))
    return LeavesOut::ByCollapsing;
  return model.limits.allows(Need::ClipDistance) && effect.clip_distances() < 8 ? LeavesOut::ByClipping
                                                                                : LeavesOut::ByGates;
}

uint32_t primitive_span(const Model& model) {
  const ptrdiff_t width = vertices_in(model.effect->output);
  uint32_t span = 1;
  for (auto first = model.pattern.indices.begin(); first != model.pattern.indices.end(); first += width) {
    const auto [lowest, highest] = std::minmax_element(first, first + width);
    span = std::max(span, *highest - *lowest + 1);
  }
  return span;
}

uint32_t corner_slots(const Model& model) {
  return model.pattern.corners * (leaves_out_by(model) == LeavesOut::ByGates ? primitive_span(model) : 1);
}

ShaderBuilder::ShaderBuilder(const Model& model, bool has_geometry_stage) {
  const Effect& effect = *model.effect;
  for (const auto& [name, text] : interface_glsl(effect, model.values, model.nudges_varyings)) generate(name, text);
  options_.generated["geometry"] = effect.geometry;
  options_.generated["pulled_corner"] = effect.pulled_corner;
  options_.generated["shade"] = effect.shade;
  fragment_ = effect.fragment;
  renames_ = effect.renames;

  const bool layer_passes = model.layer_passes() && !has_geometry_stage;
  const bool writes_layer = model.is_layered() && !layer_passes;
  const bool own_vertices = effect.has_corner_vertex && !model.pattern.culls();
  flag("COPIES", effect.copies != Copies::No && !effect.spells_out_pattern);
  flag("STREAMS", effect.streams);
  flag("TAKES_STREAM", false);
  flag("SKIPS_TO_COUNT", effect.skips_to_count);
  flag("CLIP_SPACE", effect.clip_space);
  flag("ROUTES", effect.routes());
  flag("LAYER_EXTENSION", writes_layer || effect.routes());
  flag("SHAPE", effect.has_shape);
  flag("LAYER_PASSES", layer_passes);
  flag("WRITES_LAYER", writes_layer);
  flag("CULLS_EARLY", effect.culls_early && model.pattern.culls());
  flag("CORNER_VERTICES", own_vertices);
  flag("BACKDROP", effect.state.backdrop);
  choose("fetch_corner", std::string("interface/fetch_corner/") + (!effect.pulled_corner.empty() ? "pulled"
                                                                   : !own_vertices               ? "whole"
                                                                   : effect.symmetric            ? "symmetric"
                                                                                                 : "own_vertex"));
  const LeavesOut leaves_out = leaves_out_by(model);
  choose("leave_out",
         std::array{"interface/collapse", "interface/clip", "interface/gate"}.at(static_cast<size_t>(leaves_out)));
  if (leaves_out == LeavesOut::ByGates) define_unsigned("GSB_SPAN", primitive_span(model));
  define("GSB_SLOTS", leaves_out == LeavesOut::ByGates ? fmt::format("{}u", corner_slots(model)) : "uint(CORNERS)");
  choose("stored_input", "interface/input/storage");
  flag("EMITS_PREFIXES", model.pattern.emits == Emits::Prefix);
  define("GSB_VERTEX_NUMBER", "gl_VertexID");
  define("GSB_INSTANCE_NUMBER", "gl_InstanceID");
  flag("OBSERVED", false);
  flag("KEEPS_FIRST", effect.state.first_provokes);
  flag("MOVES_PROVOKING", model.moves_provoking_vertex);
  define("GSB_TURN", effect.state.first_provokes ? "yzx" : "zxy");
  const auto each_vertex = [&](const char* call) {
    std::string list;
    for (uint32_t i = 0; i < effect.input_vertices(); ++i)
      list += (i > 0 ? ", " : "") + fmt::format(fmt::runtime(call), i);
    return fmt::format("Vertex[{}]({})", effect.input_vertices(), list);
  };
  define("GSB_FETCHED_VERTICES", each_vertex("gsb_fetch_vertex(gsb_vertex_index(primitive, {}))"));
  define("GSB_CULL_VERTICES", each_vertex("gsb_cull_input(primitive, {})"));
  define("GSB_HANDED_VERTICES", each_vertex("gsb_input_vertex({})"));
  define("GSB_ROUTE", effect.layers_are_viewports ? "gl_ViewportIndex" : "gl_Layer");
  define("GSB_LAYERS", model.element_layers());
  define("GSB_OUTPUT_WIDTH", vertices_in(effect.output));
  define("GSB_FREE_PLANE", effect.clip_distances());
  const uint32_t free = Layout{effect.attributes}.first_free();
  define("GSB_FREE", free);
  define("GSB_SECOND_FREE", free + 1);
  define("GSB_THIRD_FREE", free + 2);
  define("GSB_PASS_LAYER", layer_passes ? "gsb_chunk.layer" : "0");
  define("GSB_POSITION", fmt::format("vec{}", effect.position_components()));
  define("GSB_PROJECTED", effect.projects     ? "gsb_to_clip(position)"
                          : effect.clip_space ? "position"
                                              : "frame.output_from_world[layer] * vec4(position, 1.0)");
  // No block is declared that stays unbound: zink 22.3 then misses a change of the others.
  flag("INDEXED", effect.is_indexed());
  flag("INSTANCED", effect.is_instanced());
  define("GSB_PRIMITIVE_ID",
         effect.is_instanced() ? "primitive % gsb_chunk.primitives" : "gsb_chunk.first_primitive + primitive");
  define("GSB_VERTEX_INDEX", vertex_index_glsl(effect));
  define("GSB_COPY_STRIP", effect.output == Topology::Lines ? 4 : 3);
  define_unsigned("GSB_INDICES", model.pattern.indices.size());
}

void ShaderBuilder::generate(const std::string& name, const std::string& text) {
  options_.generated[name] = glsl_lines(text, "<" + name + ", generated from effect.json>");
}

ShaderBuilder ShaderBuilder::with_plain_outputs() const {
  ShaderBuilder plain = *this;
  plain.options_.generated["varyings_out"] = options_.generated.at("plain_varyings_out");
  return plain;
}

ShaderSource ShaderBuilder::build(const std::string& name) const {
  Glsl glsl = preprocess("shaders/" + name + ".glsl", options_);
  for (size_t i = 0; i < glsl.size() && !renames_.empty(); ++i) {
    const std::string_view line = glsl[i].text;
    const size_t comment = std::min(line.find("//"), line.size());
    glsl[i].text = with_words_replaced(line.substr(0, comment), renames_).append(line.substr(comment));
  }
  return {name.substr(name.rfind('/') + 1), std::move(glsl)};
}

ShaderSource ShaderBuilder::fragment_shader() const {
  if (!fragment_.empty()) return {"shade.frag", fragment_};
  return {"shade.frag",
          build(options_.generated.at("shade").empty() ? "interface/depth_only.frag" : "interface/shade.frag").glsl};
}

}  // namespace gsb
