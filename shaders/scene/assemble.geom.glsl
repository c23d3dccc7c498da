#version 450 core
// Tells which vertices each primitive of a draw has, in the order in which a geometry shader gets them.
layout(GSB_INPUT) in;
layout(points, max_vertices = 6) out;
flat in int gsb_vertex[];
flat out int gsb_number;

void main() {
  for (int i = 0; i < gsb_vertex.length(); ++i) {
    gsb_number = gsb_vertex[i];
    gl_Position = vec4(0.0);
    EmitVertex();
  }
}
