#include "impl/compiler/compiler.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <set>

#include "impl/base/text.hpp"
#include "impl/compiler/front/declarations.hpp"
#include "impl/compiler/front/upgrade.hpp"
#include "impl/compiler/front/variables.hpp"
#include "impl/compiler/front/watch.hpp"
#include "impl/compiler/passes/emissions.hpp"
#include "impl/compiler/passes/survey.hpp"
#include "impl/compiler/write/effect_writer.hpp"
#include "impl/compiler/write/general.hpp"

namespace gsb::compiler {
namespace {

void read_layout(const Module& geometry, Compiled& compiled) {
  read_primitives(geometry, compiled.expansion);
  compiled.max_vertices = geometry.get_execution_mode_argument(spv::ExecutionModeOutputVertices);
  compiled.invocations = std::max(1U, geometry.get_execution_mode_argument(spv::ExecutionModeInvocations));
  compiled.writes_layer = uses_built_in(geometry, spv::StorageClassOutput, "gl_Layer");
  compiled.writes_viewport = uses_built_in(geometry, spv::StorageClassOutput, "gl_ViewportIndex");
  compiled.reads_primitive_id = uses_built_in(geometry, spv::StorageClassInput, "gl_PrimitiveID");
}

// The preprocessor has left no #if, so the declaration can follow the last directive that must come before any code.
Glsl with_primitive_id_varying(const StageCode& fragment, bool is_upgraded) {
  std::string text = with_words_replaced(glsl_text(is_upgraded ? fragment.upgraded : fragment.expanded),
                                         {{"gl_PrimitiveID", primitive_id_varying}});
  const size_t extension = text.rfind("#extension");
  text.insert(text.find('\n', extension != std::string::npos ? extension : text.find("#version")) + 1,
              fmt::format("flat in int {};\n", primitive_id_varying));
  return glsl_lines(text, fragment.text[0].file);
}

// Mesa's software geometry stage reads memory that it never set, unless the shader has a call that ends a strip or
// emits.
void end_a_strip(const StageCode& geometry, Compiled& compiled) {
  if (geometry.upgraded.empty()) return;
  Glsl text =
      with_text(geometry.upgraded, with_words_replaced(glsl_text(geometry.upgraded), {{"main", "gsb_idle_main"}}));
  text.push_back({"void main() { gsb_idle_main(); EndPrimitive(); }", text.back().file, text.back().number});
  compiled.stages[1].glsl = text;
  compiled.stages[1].watched = with_loops_watched(text, Stage::Geometry);
  compiled.why_cross_compiled = "it can reach no EmitVertex, and Mesa crashes on such a shader without an EndPrimitive";
}

Expansion specialise(Graph& graph, const Trace& traced, const Stages& stages, const Request& request,
                     Expansion expansion) {
  // Viewports that stand alone are treated as layers are.
  const bool by_viewport =
      request.viewports > 1 && request.layers == 1 && std::ranges::count_if(expansion.varyings, &Field::routes) == 1;
  const int layers = by_viewport ? request.viewports : request.layers;
  const auto layer =
      std::ranges::find(expansion.varyings, by_viewport ? "gl_ViewportIndex" : "gl_Layer", &Field::variable);
  Setting setting{expansion.input, expansion.output, expansion.adjacency, {}, layers, stages.interface.positions};
  if (layer != expansion.varyings.end()) setting.layer = static_cast<size_t>(layer - expansion.varyings.begin()) + 1;
  const Analysis analysis = analyse(graph, traced, setting);
  expansion.layer_by_element = analysis.layer_by_element;
  expansion.layers_are_viewports = analysis.layer_by_element && by_viewport;
  if (analysis.layer_by_element) expansion.varyings.erase(layer);
  write_effect(graph, analysis, expansion);
  for (size_t i = 0; analysis.idle && i < expansion.varyings.size(); ++i) {
    const size_t place = analysis.idle->at(i + 1);
    const Leaf& from = place == 0 ? Leaf{.built_in = "gl_Position"} : stages.interface.links.at(place - 1).from;
    const std::string name =
        from.built_in.empty() ? stages.vertex.get_name(from.variable) + from.suffix : from.built_in;
    expansion.varyings[i].handed_on = name.substr(name.starts_with('.') ? 1 : 0);
  }
  return expansion;
}

// Returns false if it has proved that nothing can be emitted, whatever the values.
bool translate(const Request& request, Module& vertex, Module& geometry, const Module* fragment, Compiled& compiled) {
  Expansion& expansion = compiled.expansion;
  std::map<std::string, bool> fed = request.fed_attributes;
  for (const Variable& each : compiled.variables) {
    if (request.surveys && each.section == "inputs") fed[each.name] = false;
  }
  const Interface interface = read_interface(vertex, geometry, fragment, fed, expansion);
  const std::set<std::string> structs = share_resources(vertex, geometry, fragment, compiled);
  const Stages stages{vertex,
                      geometry,
                      interface,
                      expansion.input_vertices(),
                      compiled.invocations,
                      compiled.max_vertices,
                      request.instance_primitives};
  Graph graph;
  UniformReader uniforms(graph, request.uniforms, compiled.aliases);
  if (request.surveys) {
    if (request.analyses) compiled.flow = survey(graph, stages, uniforms, expansion.attributes);
    return true;
  }
  bool can_emit = true;
  try {
    if (!request.analyses) throw NotProven("the analysis broke down on it");
    const Trace traced = trace(graph, stages, uniforms);
    can_emit = !uniforms.assumed.empty() ||
               std::ranges::any_of(traced.events, [](const Event& each) { return !each.outputs.empty(); });
    if (request.sources[0].language == SourceLanguage::Unity)
      compiled.emissions = find_emissions(graph, traced, expansion.output);
    expansion = specialise(graph, traced, stages, request, expansion);
  } catch (const NotProven& error) {
    expansion.remarks = {fmt::format("the general form, since {}", error.what())};
    write_general(stages, structs, expansion);
  }
  compiled.assumed = uniforms.assumed;  // for the general form too: other values might be easier to follow
  return can_emit;
}

}  // namespace

Compiled compile(const Request& request, const ReadBytes& read, const Progress& progress) {
  Compiled compiled;
  Expansion& expansion = compiled.expansion;
  Program program = read_program(request, read, progress, compiled);
  compiled.aliases = upgrade_aliases();
  compiled.variables = list_variables(program);
  if (progress) progress("");
  const std::vector<StageCode>& codes = program.codes;
  auto& [vertex, geometry, fragment] = program.modules;
  if (codes.size() == 2) {
    const auto empty_shader = [](const std::string& /*file*/) { return "#version 450\nvoid main() {}\n"; };
    fragment = std::make_unique<Module>(compile_stage({{"none"}}, Stage::Fragment, {}, empty_shader).spirv);
  }
  expansion.own_resources = expansion.clip_space = expansion.spells_out_pattern = true;
  expansion.layer_by_element = false;
  if (codes.size() > 2) expansion.fragment = compiled.stages[2].glsl;
  if (fragment && uses_built_in(*fragment, spv::StorageClassInput, "gl_PrimitiveID"))
    expansion.fragment = with_primitive_id_varying(codes[2], request.upgrades || !codes[2].why_upgrade.empty());
  if (geometry) {
    read_layout(*geometry, compiled);
  } else if (const std::vector<uint32_t> layout = compile_layout_alone(codes[1]); !layout.empty()) {
    read_layout(Module(layout), compiled);
  } else {
    compiled.invocations = 0;
  }
  try {
    if (!vertex || !geometry) throw Unsupported("glslang refuses them: {}", codes[vertex ? 1 : 0].errors);
    compiled.can_emit = translate(request, *vertex, *geometry, fragment.get(), compiled);
    if (!compiled.can_emit) end_a_strip(codes[1], compiled);
  } catch (const Unsupported& error) {
    expansion.unusable = fmt::format("the shaders cannot be translated: {}", error.what());
  }
  return compiled;
}

}  // namespace gsb::compiler
