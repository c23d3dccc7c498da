#version 330 core
layout (triangles) in;
layout (triangle_strip, max_vertices = 18) out;

in VS_OUT {
    vec2 texCoord;
} gs_in[];

uniform mat4 faceMatrices[6];

out vec2 TexCoord;

void main() {
    for (int face = 0; face < 6; ++face) {
        vec4 clip[3];
        int outside[4] = int[4](0, 0, 0, 0);
        for (int i = 0; i < 3; ++i) {
            clip[i] = faceMatrices[face] * gl_in[i].gl_Position;
            if (clip[i].x > clip[i].w) outside[0]++;
            if (clip[i].x < -clip[i].w) outside[1]++;
            if (clip[i].y > clip[i].w) outside[2]++;
            if (clip[i].y < -clip[i].w) outside[3]++;
        }
        bool visible = true;
        for (int side = 0; side < 4; ++side) {
            if (outside[side] == 3) visible = false;
        }
        if (!visible) continue;

        for (int i = 0; i < 3; ++i) {
            gl_Layer = face;
            TexCoord = gs_in[i].texCoord;
            gl_Position = clip[i];
            EmitVertex();
        }
        EndPrimitive();
    }
}
