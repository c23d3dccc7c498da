#version 330 core
layout (triangles) in;
layout (triangle_strip, max_vertices = 96) out;

in vec3 vNormal[];
in vec2 vTexCoord[];

uniform mat4 viewProj;
uniform int layers;
uniform float furLength;

out vec2 texCoord;
out float along;

void main() {
    float step = 1.0 / float(layers);
    float d = 0.0;
    for (int layer = 0; layer < layers; layer++) {
        for (int i = 0; i < 3; i++) {
            vec4 p = gl_in[i].gl_Position;
            p.xyz += vNormal[i] * d * furLength;
            gl_Position = viewProj * p;
            texCoord = vTexCoord[i];
            along = d;
            EmitVertex();
        }
        EndPrimitive();
        d += step;
    }
}
