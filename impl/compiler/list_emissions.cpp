#include "impl/compiler/list_emissions.hpp"

#include "impl/compiler/front/declarations.hpp"
#include "impl/compiler/front/variables.hpp"
#include "impl/compiler/passes/emissions.hpp"
#include "impl/compiler/passes/same_vertices.hpp"
#include "impl/compiler/passes/strips.hpp"

namespace gsb::compiler {
namespace {

std::vector<Event> events_of(Graph& graph, const Request& request, Program& program, Compiled& compiled) {
  auto& [vertex, geometry, fragment] = program.modules;
  if (!vertex || !geometry || !fragment) throw NotProven("glslang refuses a stage");
  std::map<std::string, bool> fed;  // an attribute that nothing fed would be a constant
  for (const Variable& each : compiled.variables) {
    if (each.section == "inputs") fed[each.name] = false;
  }
  const Interface interface = read_interface(*vertex, *geometry, fragment.get(), fed, compiled.expansion);
  share_resources(*vertex, *geometry, fragment.get(), compiled);
  if (!request.analyses) throw NotProven("the analysis broke down on it");
  UniformReader unknown(graph, std::nullopt, compiled.aliases);
  const Stages stages{
      *vertex, *geometry, interface, compiled.expansion.input_vertices(), compiled.invocations, compiled.max_vertices};
  return merge_branches(graph, trace(graph, stages, unknown).events);
}

// It takes the original's primitives, and emits points from one invocation.
std::vector<Event> events_of_rival(Graph& graph, const Request& request, const ReadBytes& read, Compiled& original) {
  Compiled compiled;
  Program program = read_program({.sources = request.rival}, read, {}, compiled);
  original.files.merge(compiled.files);
  compiled.aliases = original.aliases;
  compiled.variables = list_variables(program);
  if (const std::unique_ptr<Module>& geometry = program.modules[1]) {
    read_primitives(*geometry, compiled.expansion);
    compiled.max_vertices = geometry->get_execution_mode_argument(spv::ExecutionModeOutputVertices);
  }
  return events_of(graph, request, program, compiled);
}

}  // namespace

void list_emissions(const Request& request, const ReadBytes& read, Program& program, Compiled& compiled) {
  Emissions& emissions = compiled.emissions;
  Graph graph;
  try {
    const std::vector<Event> events = events_of(graph, request, program, compiled);
    emissions = find_emissions(graph, events, compiled.expansion.output);
    emissions.rival_agrees =
        emissions.are_fixed && !request.rival.empty() &&
        gives_same_vertices(graph, events, compiled.invocations, events_of_rival(graph, request, read, compiled));
  } catch (const NotProven& error) {
    compiled.expansion.remarks = {error.what()};
  }
}

}  // namespace gsb::compiler
