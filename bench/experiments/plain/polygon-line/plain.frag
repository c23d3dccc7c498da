#version 330 core
flat in vec3 color;
out vec4 FragColor;

void main() { FragColor = vec4(color, 1.0); }
