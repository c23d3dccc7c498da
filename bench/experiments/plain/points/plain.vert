#version 330 core
layout (location = 0) in vec3 aPos;
layout (location = 1) in vec2 aTexCoord;

uniform mat4 mvp;

out VS_OUT {
    vec2 texCoord;
} vs_out;

void main() {
    vs_out.texCoord = aTexCoord;
    gl_Position = mvp * vec4(aPos, 1.0);
}
