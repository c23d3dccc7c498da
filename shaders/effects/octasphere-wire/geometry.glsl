#include "../octasphere/face.glsl"

// The zigzag between two rows, then back along the longer row.
int strip_length(int strip) { return 3 * strip + 4; }
int strip_corner(int strip, int i) {
  return i <= 2 * strip + 2 ? zigzag_corner(strip, i) : row_start(strip + 1) + 3 * strip + 3 - i;
}
