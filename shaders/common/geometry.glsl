#include "api.glsl"

// ---- The effect ----
#include <generated/geometry>

// ---- The technique ----
#include <generated/constants>

#include "chunk.glsl"

// For the n-th element of the bound input: its primitive, and its index among that primitive's elements.
#if LAYER_PASSES
uint gsb_primitive_of(uint n) { return n / uint(ELEMENTS / 6); }
int gsb_index_of(uint n) { return int(n % uint(ELEMENTS / 6)) * 6 + gsb_chunk.layer; }
#else
uint gsb_primitive_of(uint n) { return n / uint(ELEMENTS); }
int gsb_index_of(uint n) { return int(n % uint(ELEMENTS)); }
#endif
#if LAYERED
int gsb_layer_of(int index) { return int(uint(index) % 6u); }
#else
int gsb_layer_of(int index) { return 0; }
#endif
