vec4 shade(Varyings v) { return vec4(texture(image, v.uv).rgb, 1.0); }
