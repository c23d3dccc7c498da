#include <generated/pulled_corner>

// Corner k of the n-th element, for which the effect reads just what it needs.
GSB_POSITION gsb_fetch_corner(uint n, int k, out Varyings v) { return pull_corner(gsb_primitive_of(n), gsb_index_of(n), k, v); }
