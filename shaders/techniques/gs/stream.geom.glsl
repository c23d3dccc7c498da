#include "stage.glsl"

void gsb_emit_vertex(vec4 position, Varyings v) {
  if (gsb_emitted++ >= gsb_max_vertices) return;
  gsb_output(position, v, 0);
  EmitVertex();
}

void gsb_end_strip() { EndPrimitive(); }

// Each invocation emits one element's strips as they come.
void main() { gsb_run_stream(Element(gsb_input_primitive(GSB_PRIMITIVE), GSB_PIECE), -1); }
