#version 330 core
layout (triangles) in;
layout (points, max_vertices = 3) out;

in VS_OUT {
    vec2 texCoord;
} gs_in[];

out vec2 TexCoord;

void main() {
    int i = 0;
    while (i < 3) {
        TexCoord = gs_in[i].texCoord;
        gl_Position = gl_in[i].gl_Position;
        EmitVertex();
        EndPrimitive();
        i++;
    }
}
