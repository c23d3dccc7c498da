#version 450 core
out vec2 share;

// One triangle over the whole target.
void main() {
  share = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
  gl_Position = vec4(share * 2.0 - 1.0, 0.0, 1.0);
}
