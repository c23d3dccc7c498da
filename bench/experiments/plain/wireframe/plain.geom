#version 330 core
layout (triangles) in;
layout (line_strip, max_vertices = 6) out;

in VS_OUT {
    vec2 texCoord;
} gs_in[];

out vec2 TexCoord;

void emitCorner(int i) {
    gl_Position = gl_in[i].gl_Position;
    TexCoord = gs_in[i].texCoord;
    EmitVertex();
}

void main() {
    for (int edge = 0; edge < 3; edge++) {
        emitCorner(edge);
        emitCorner((edge + 1) % 3);
        EndPrimitive();
    }
}
