#version 330 core
// Every name here and in the other stages is also gsbench's, or that of a function or a later keyword.
in vec3 sample;
in float x;
uniform float corner;
out vec4 p;
void main() { p = vec4(sample, x * corner); }
