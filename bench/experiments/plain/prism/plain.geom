#version 330 core
layout (triangles) in;
layout (triangle_strip, max_vertices = 11) out;

in VS_OUT {
    vec2 texCoord;
} gs_in[];

out vec2 TexCoord;
out float lift;

uniform mat4 viewProj;
uniform float height;

void emit(int i, vec3 offset, float top) {
    TexCoord = gs_in[i].texCoord;
    lift = top;
    gl_Position = viewProj * vec4(gl_in[i].gl_Position.xyz + offset, 1.0);
    EmitVertex();
}

void main() {
    vec3 n = cross(gl_in[1].gl_Position.xyz - gl_in[0].gl_Position.xyz, gl_in[2].gl_Position.xyz - gl_in[0].gl_Position.xyz);
    vec3 up = dot(n, n) > 1e-36 ? height * normalize(n) : vec3(0.0);

    for (int i = 0; i < 3; i++) emit(i, up, 1.0);
    EndPrimitive();

    for (int i = 0; i < 4; i++) {
        emit(i % 3, up, 1.0);
        emit(i % 3, vec3(0.0), 0.0);
    }
    EndPrimitive();
}
