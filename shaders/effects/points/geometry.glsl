#include "../passthrough/geometry.glsl"
