#version 330 core
layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;
in vec4 p[];
uniform mat4 frame;
uniform float length, time;
layout(std140) uniform Element { float k; vec3 v; };
out Varyings { vec3 index; } Vertex;
out float corner;
void main() {
  for (int i = 0; i < 3; ++i) {
    Vertex.index = p[i].xyz * k + time;
    corner = p[0].w;
    gl_Position = frame * vec4(p[i].xyz + length * v, 1.0);
    EmitVertex();
  }
}
