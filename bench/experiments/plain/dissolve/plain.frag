#version 330 core
in vec2 texCoord;
flat in vec4 particleColor;
uniform sampler2D sprite;
out vec4 FragColor;

void main() {
    vec4 color = texture(sprite, texCoord) * particleColor;
    FragColor = vec4(color.rgb * color.a, color.a);
}
