#include <lib/fog.glsl>

vec4 shade(Varyings v) { return vec4(fogged(v.tip * texture(image, v.uv).rgb, fog), 1.0); }
