#version 330 core
in vec2 TexCoord;
uniform sampler2D image;
uniform vec2 tiling;
out vec4 FragColor;

void main() { FragColor = vec4(texture(image, TexCoord * tiling).rgb, 1.0); }
