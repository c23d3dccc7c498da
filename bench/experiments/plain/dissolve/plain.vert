#version 330 core
in vec3 aPos;
in vec2 aTexCoord;
in vec3 aColor;

out Vertex {
    vec3 position;
    vec2 uv;
    vec3 color;
} OUT;

void main() {
    OUT.position = aPos;
    OUT.uv = aTexCoord;
    OUT.color = aColor;
}
