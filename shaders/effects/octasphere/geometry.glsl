#include "face.glsl"

int strip_length(int strip) { return 2 * strip + 3; }
int strip_corner(int strip, int i) { return zigzag_corner(strip, i); }
