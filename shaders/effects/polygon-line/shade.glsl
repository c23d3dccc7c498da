vec4 shade(Varyings v) { return vec4(v.color, 1.0); }
