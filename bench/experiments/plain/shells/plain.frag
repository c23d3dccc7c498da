#version 330 core
in vec2 texCoord;
in float along;
uniform float density;
out vec4 FragColor;

void main() {
    float fromStrand = 2.0 * length(fract(texCoord * vec2(2.0 * density, density)) - 0.5);
    if (along > 0.0 && fromStrand > 1.0 - 0.8 * along) discard;
    FragColor = vec4(mix(vec3(0.22, 0.11, 0.05), vec3(1.0, 0.8, 0.5), along), 1.0);
}
