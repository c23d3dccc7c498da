#include "../pyramid/shade.glsl"
