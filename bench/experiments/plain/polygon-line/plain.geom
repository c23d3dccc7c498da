#version 330 core
#include "random_axes.glsl"
layout (points) in;
layout (line_strip, max_vertices = 129) out;

uniform mat4 viewProj;
uniform int sides;
uniform float radius;
uniform float time;

flat out vec3 color;

const float PI = 3.1415926;

void main() {
    vec3 centre = gl_in[0].gl_Position.xyz;
    mat3 axes = randomAxes(gl_PrimitiveIDIn);
    for (int i = 0; i <= sides; i++) {
        float angle = PI * 2.0 / sides * i + time;
        vec3 offset = axes * vec3(cos(angle), sin(angle), 0.0);
        color = 0.68 + 0.32 * centre.xzy * vec3(1.0, -1.0, -1.0);
        gl_Position = viewProj * vec4(centre + radius * offset, 1.0);
        EmitVertex();
    }
    EndPrimitive();
}
