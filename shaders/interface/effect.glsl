// The effect, as every technique sees it (docs/writing-effects.md):
//   ELEMENTS, CORNERS         how many elements a primitive has, and how many corners an element
//   prepare(p, index, e)      makes element `index` of primitive p, and returns how many corners it emits
//   corner(e, k, v)           returns the position of corner k, and sets its varyings
// input.glsl reads primitives, and output.glsl hands a corner to the rasteriser. gsbench writes a value in place of
// each word that begins with GSB_, and leaves out whatever a shader does not use when it exports it.
// ----
#include "api.glsl"

#if STREAMS
void gsb_emit_vertex(vec4 position, Varyings v);
void gsb_end_strip();
#endif
#include <generated/geometry>
#if STREAMS
#include "stream.glsl"
#endif
#if COPIES
#include "copies.glsl"
#endif

#include "chunk.glsl"

// The n-th element of the bound input: its primitive, and its index among that primitive's elements.
#if LAYER_PASSES
uint gsb_primitive_of(uint n) { return n / uint(ELEMENTS / GSB_LAYERS); }
int gsb_index_of(uint n) { return int(n % uint(ELEMENTS / GSB_LAYERS)) * GSB_LAYERS + gsb_chunk.layer; }
#else
uint gsb_primitive_of(uint n) { return n / uint(ELEMENTS); }
int gsb_index_of(uint n) { return int(n % uint(ELEMENTS)); }
#endif
int gsb_layer_of(int index) { return int(uint(index) % uint(GSB_LAYERS)); }
vec4 gsb_project(GSB_POSITION position, int layer) { return GSB_PROJECTED; }
