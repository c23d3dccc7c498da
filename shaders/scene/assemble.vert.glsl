#version 450 core
flat out int gsb_vertex;

void main() { gsb_vertex = gl_VertexID; }
