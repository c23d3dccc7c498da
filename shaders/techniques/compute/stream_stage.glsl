#include "stage.glsl"
#include <generated/stored_vertex>
layout(std430, binding = 2) restrict buffer GsbVertices { GsbStoredVertex gsb_vertices[]; };
layout(std430, binding = 5) restrict buffer GsbGroups { uvec2 gsb_groups[]; };

uint gsb_first_vertex() { return gsb_element() * uint(STRIPS + GSB_OUTPUT_WIDTH - 1); }
