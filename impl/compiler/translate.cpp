#include "impl/compiler/translate.hpp"

#include <algorithm>
#include <cmath>

#include "impl/compiler/front/declarations.hpp"
#include "impl/compiler/passes/copies.hpp"
#include "impl/compiler/passes/survey.hpp"
#include "impl/compiler/write/effect_writer.hpp"
#include "impl/compiler/write/general.hpp"

namespace gsb::compiler {
namespace {

UniformsRead uniforms_read(const Graph& graph, const Analysis& analysis, const UniformReader& uniforms) {
  // By their GLSL, which stays the same when rolling a loop gives them other indices.
  std::map<std::string, std::string> keys;
  for (const auto& [node, key] : uniforms.keys) keys[graph[node].name] = key;
  const auto read_by = [&](const Ids& roots) {
    std::set<std::string> names;
    for (const Id id : reach(graph, roots)) {
      if (graph[id].op == Op::Uniform) names.insert(keys.at(graph[id].name));
    }
    return names;
  };
  Ids emitted = analysis.corner.outputs;
  emitted.push_back(analysis.corner.count);
  return {true, read_by(emitted), read_by(analysis.projection ? Ids{*analysis.projection} : Ids())};
}

void name_what_is_handed_on(const Stages& stages, const std::vector<size_t>& places, Expansion& expansion) {
  for (size_t i = 0; i < expansion.varyings.size(); ++i) {
    const size_t place = places.at(i + 1);
    const Leaf& from = place == 0 ? Leaf{.built_in = "gl_Position"} : stages.interface.links.at(place - 1).from;
    const std::string name =
        from.built_in.empty() ? stages.vertex.get_name(from.variable) + from.suffix : from.built_in;
    expansion.varyings[i].handed_on = name.substr(name.starts_with('.') ? 1 : 0);
  }
}

/// One run of the passes, with some values of the uniforms known.
struct Attempt {
  std::optional<Expansion> expansion;  // if the analysis could follow it
  std::string why_not;
  std::map<std::string, char> assumed;  // see UniformReader
  uint32_t corners = 0;                 // of an input primitive
  bool can_emit = true;
};

class Translator {
 public:
  Translator(const Request& request, const Stages& stages, const Compiled& compiled, bool has_constants)
      : request_(request), stages_(stages), compiled_(compiled), has_constants_(has_constants) {}

  /// A real number, such as a width that is tested against 0, is one that users go on changing. So it stays a uniform
  /// if that costs no more than a cull test. Counts and switches are pinned, as a port by hand would have them.
  [[nodiscard]] Attempt best(std::set<std::string>& consulted) const {
    if (!request_.assumes) return attempt(std::nullopt);
    UniformValues values = request_.uniforms;
    Attempt best = attempt(values);
    const auto note_consulted = [&](const Attempt& each) {
      for (const auto& [name, scalar] : each.assumed) consulted.insert(name);
    };
    note_consulted(best);
    if (!best.expansion || best.expansion->copies != Copies::No) return best;
    const bool varied = best.expansion->varies;
    for (const auto& [name, scalar] : std::map(best.assumed)) {
      if (scalar != 'f') continue;
      UniformValues fewer = values;
      fewer[name].clear();
      Attempt open = attempt(fewer);
      note_consulted(open);
      if (!open.expansion || open.corners > best.corners || (open.expansion->varies && !varied)) continue;
      best = std::move(open);
      values = std::move(fewer);
    }
    return best;
  }

 private:
  [[nodiscard]] Attempt attempt(std::optional<UniformValues> values) const {
    Attempt result;
    Graph graph;
    UniformReader uniforms(graph, std::move(values), compiled_.aliases);
    try {
      if (!request_.analyses) throw NotProven("the analysis broke down on it");
      const Trace traced = trace(graph, stages_, uniforms);
      result.can_emit = !uniforms.assumed.empty() ||
                        std::ranges::any_of(traced.events, [](const Event& each) { return !each.outputs.empty(); });
      specialise(graph, traced, uniforms, result);
    } catch (const NotProven& error) {
      result.why_not = error.what();
    }
    result.assumed = uniforms.assumed;
    return result;
  }

  void specialise(Graph& graph, const Trace& traced, const UniformReader& uniforms, Attempt& result) const {
    Expansion expansion = compiled_.expansion;
    // Viewports that stand alone are treated as layers are.
    const bool by_viewport = request_.viewports > 1 && request_.layers == 1 &&
                             std::ranges::count_if(expansion.varyings, &Field::routes) == 1;
    const int layers = by_viewport ? request_.viewports : request_.layers;
    const auto layer =
        std::ranges::find(expansion.varyings, by_viewport ? "gl_ViewportIndex" : "gl_Layer", &Field::variable);
    Setting setting{expansion.input, expansion.output, expansion.adjacency, {}, layers, stages_.interface.positions};
    if (layer != expansion.varyings.end()) setting.layer = static_cast<size_t>(layer - expansion.varyings.begin()) + 1;
    Analysis analysis = analyse(graph, traced, setting);
    if (analysis.idle && (has_constants_ || (!uniforms.assumed.empty() && !is_always_idle()))) analysis.idle.reset();
    expansion.layer_by_element = analysis.layer_by_element;
    expansion.layers_are_viewports = analysis.layer_by_element && by_viewport;
    if (analysis.layer_by_element) expansion.varyings.erase(layer);
    write_effect(graph, analysis, expansion);
    if (analysis.idle) name_what_is_handed_on(stages_, *analysis.idle, expansion);
    expansion.assumptions = uniforms.assumptions;
    expansion.uniforms_read = uniforms_read(graph, analysis, uniforms);
    result.corners = analysis.pattern.elements * analysis.pattern.corners;
    result.expansion = std::move(expansion);
  }

  // The geometry stage alone, with nothing known of its inputs or its uniforms.
  [[nodiscard]] bool is_always_idle() const {
    Graph graph;
    UniformReader unknown(graph, std::nullopt, compiled_.aliases);
    Stages alone = stages_;
    alone.skips_vertex = true;
    try {
      const Expansion& layout = compiled_.expansion;
      return handed_on_unchanged(graph, trace(graph, alone, unknown), layout.input, layout.output).has_value();
    } catch (const NotProven&) {
      return false;
    }
  }

  const Request& request_;
  const Stages& stages_;
  const Compiled& compiled_;
  bool has_constants_;  // in the geometry stage, which another pipeline may specialise otherwise
};

}  // namespace

void translate(const Request& request, Program& program, Compiled& compiled) {
  auto& [vertex, geometry, fragment] = program.modules;
  Expansion& expansion = compiled.expansion;
  std::map<std::string, bool> fed = request.fed_attributes;
  for (const Variable& each : compiled.variables) {
    if (request.surveys && each.section == "inputs") fed[each.name] = false;
  }
  const Interface interface = read_interface(*vertex, *geometry, fragment.get(), fed, expansion);
  const std::set<std::string> structs = share_resources(*vertex, *geometry, fragment.get(), compiled);
  const Stages stages{
      *vertex, *geometry, interface, expansion.input_vertices(), compiled.invocations, compiled.max_vertices};
  if (request.surveys) {
    Graph graph;
    UniformReader uniforms(graph, request.uniforms, compiled.aliases);
    if (request.analyses) compiled.flow = survey(graph, stages, uniforms, expansion.attributes);
    return;
  }
  Attempt best = Translator(request, stages, compiled, program.geometry_has_constants).best(compiled.consulted);
  compiled.can_emit = best.can_emit;
  if (best.expansion) {
    expansion = std::move(*best.expansion);
  } else {
    expansion.remarks = {fmt::format("the general form, since {}", best.why_not)};
    write_general(stages, structs, expansion);
  }
  for (const auto& [name, value] : compiled.constants)
    expansion.assumptions.push_back({name, value == std::floor(value) && std::abs(value) < 0x1p31 ? 'i' : 'f', value});
}

}  // namespace gsb::compiler
