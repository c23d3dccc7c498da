#version 330 core
in Varyings { vec3 index; } Primitive;
in float corner;
uniform float image;
layout(std140) uniform Element { float k; vec3 v; };
out vec4 color;
void main() { color = vec4(Primitive.index + image * corner * v, 1.0); }
