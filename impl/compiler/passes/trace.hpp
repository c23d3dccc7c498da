// Pass 1: all that the two stages may emit for one input primitive, as functions of that primitive.
#pragma once

#include "impl/compiler/passes/machine.hpp"

namespace gsb::compiler {

/// The position, and then the varyings.
using Outputs = Ids;

/// An EmitVertex; or without outputs, an EndPrimitive.
struct Event {
  Guard guard;
  Outputs outputs;
  Outputs rounded{};  // the same for two that only rounding parts; until settle_constants, nothing
  uint32_t invocation = 0;
};

struct Trace {
  std::vector<Event> events;  // of each invocation in turn
  /// For each input vertex: its gl_Position, and then all else that the vertex stage hands on.
  std::vector<Ids> handed_on;
  bool has_open_loop = false;  // so that the events are as many as max_vertices allows
};

struct Stages {
  const Module& vertex;
  const Module& geometry;
  const Interface& interface;
  uint32_t input_vertices;
  uint32_t invocations;
  uint32_t max_vertices;
  bool skips_vertex = false;  // the geometry stage's inputs are then unknown values, as from any vertex shader
};

/// With `sketches`, see Machine. Throws NotProven.
Trace trace(Graph& graph, const Stages& stages, UniformReader& uniforms, bool sketches = false);

}  // namespace gsb::compiler
