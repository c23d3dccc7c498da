// Reads the input, from storage blocks or from textures.
// ----
#include <generated/stored_input>
#if INSTANCED
// The vertex's number, and its instance's.
uvec2 gsb_vertex_index(uint primitive, int i) { return uvec2(GSB_VERTEX_INDEX, primitive / gsb_chunk.primitives); }
#else
uint gsb_vertex_index(uint primitive, int i) { return GSB_VERTEX_INDEX; }
#endif
Primitive gsb_fetch_primitive(uint primitive) {
  return Primitive(GSB_PRIMITIVE_ID, GSB_FETCHED_VERTICES);
}

Vertex gsb_cull_input(uint primitive, int i) { return gsb_fetch_tested(gsb_vertex_index(primitive, i)); }
#include "early_cull.glsl"

// Prepares the n-th element, and returns how many corners it emits.
#if CULLS_EARLY
int gsb_prepare(uint n, out Element e) {
  if (gsb_is_culled(gsb_primitive_of(n), gsb_index_of(n))) return 0;
  return prepare(gsb_fetch_primitive(gsb_primitive_of(n)), gsb_index_of(n), e);
}
#else
int gsb_prepare(uint n, out Element e) { return prepare(gsb_fetch_primitive(gsb_primitive_of(n)), gsb_index_of(n), e); }
#endif

#include <generated/fetch_corner>
