#include <generated/stored_input>
layout(std430, binding = 0) restrict readonly buffer GsbInputVertices { GsbStoredInput gsb_input_vertices[]; };
Vertex gsb_fetch_vertex(uint i) { return gsb_unpack(gsb_input_vertices[i]); }
