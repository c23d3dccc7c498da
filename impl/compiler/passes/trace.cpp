#include "impl/compiler/passes/trace.hpp"

namespace gsb::compiler {
namespace {

// One that nothing feeds is as OpenGL leaves it.
Id attribute_value(Graph& graph, const Interface::Source& source, uint32_t vertex) {
  const Type type = source.input.type;
  if (source.fields.empty()) return type.size() == 4 ? graph.constant(type, {0, 0, 0, 1}) : graph.zero(type);
  if (source.input.built_in == "gl_InstanceID") return graph.make({Op::Instance, type, source.fields[0]});
  Ids columns;
  for (const std::string& field : source.fields)
    columns.push_back(graph.make({Op::Input, {type.scalar, type.rows}, field, {graph.integer(vertex)}}));
  return graph.make({Op::Construct, type, "", columns});
}

class Tracer {
 public:
  Tracer(Graph& graph, const Stages& stages, UniformReader& uniforms, bool sketches)
      : graph_(graph),
        stages_(stages),
        vertex_(graph, stages.vertex, uniforms),
        geometry_(graph, stages.geometry, uniforms, stages.max_vertices) {
    vertex_.sketches = geometry_.sketches = sketches;
  }

  Trace run() {
    trace_ = {};
    geometry_.met_open_loop = false;
    Path inputs = geometry_.start();
    for (uint32_t vertex = 0; vertex < stages_.input_vertices; ++vertex) run_vertex(vertex, inputs);
    const Interface& interface = stages_.interface;
    if (interface.primitive_id != 0)
      geometry_.set(inputs, {interface.primitive_id},
                    graph_.make({Op::Construct, int_type, "", {graph_.argument("id")}}));
    for (uint32_t invocation = 0; invocation < stages_.invocations; ++invocation) {
      if (interface.invocation_id != 0) geometry_.set(inputs, {interface.invocation_id}, graph_.integer(invocation));
      const size_t first = trace_.events.size();
      geometry_.run(inputs, [&](Path& path, bool vertex) {
        vertex ? emit(path) : trace_.events.push_back({path.guard, {}});
      });
      trace_.events.emplace_back();
      for (size_t i = first; i < trace_.events.size(); ++i) trace_.events[i].invocation = invocation;
    }
    trace_.has_open_loop = geometry_.met_open_loop;
    return std::move(trace_);
  }

 private:
  Id unknown_input(Type type, uint32_t vertex, size_t number) {
    return graph_.make({Op::Input, type, fmt::format("input{}", number), {graph_.integer(vertex)}});
  }

  void run_vertex(uint32_t vertex, Path& inputs) {
    Path path = vertex_.start();
    for (const Interface::Source& source : stages_.interface.sources)
      vertex_.set(path, source.input, attribute_value(graph_, source, vertex));
    if (!stages_.skips_vertex) path = vertex_.run(std::move(path));
    Ids& handed = trace_.handed_on.emplace_back(1, Value::none);
    for (const Interface::Link& link : stages_.interface.links) {
      handed.push_back(stages_.skips_vertex ? unknown_input(link.to.type, vertex, handed.size())
                                            : vertex_.get(path, link.from));
      if (link.from.built_in == "gl_Position") handed[0] = handed.back();
      geometry_.set(inputs, link.to, handed.back(), vertex);
    }
  }

  // Outputs keep their values afterwards, and vertices beyond max_vertices are dropped. GLSL leaves both undefined,
  // but drivers do so and programs rely on it.
  void emit(Path& path) {
    if (path.least_emitted >= stages_.max_vertices) return;
    Event& event = trace_.events.emplace_back(Event{path.guard, {}});
    if (path.most_emitted >= stages_.max_vertices)
      event.guard.push_back(graph_.operate("<", bool_type, {path.emitted, graph_.integer(stages_.max_vertices)}));
    for (const Interface::Result& result : stages_.interface.results) {
      Id value = geometry_.get(path, result.output);
      if (result.output.type.scalar == 'b')
        value = graph_.make({Op::Construct, {'u', result.output.type.rows}, "", {value}});
      event.outputs.push_back(result.output.type.columns > 1 ? graph_.part(value, result.column) : value);
    }
    path.emitted = graph_.operate("+", int_type, {path.emitted, graph_.integer(1)});
    ++path.least_emitted;
    ++path.most_emitted;
  }

  Graph& graph_;
  const Stages& stages_;
  Machine vertex_;
  Machine geometry_;
  Trace trace_;
};

}  // namespace

Trace trace(Graph& graph, const Stages& stages, UniformReader& uniforms, bool sketches) {
  Tracer tracer(graph, stages, uniforms, sketches);
  for (;;) {  // each turn has pinned more, and the machines' steps are limited
    try {
      return tracer.run();
    } catch (const Retrace&) {
      continue;
    }
  }
}

}  // namespace gsb::compiler
