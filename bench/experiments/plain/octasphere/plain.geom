#version 400 core
#include "random_axes.glsl"
layout (points, invocations = 8) in;
layout (triangle_strip, max_vertices = 80) out;

uniform mat4 viewProj;
uniform int level;
uniform float radius;
uniform float time;

out vec3 normal;

const vec3 X = vec3(1, 0, 0), Y = vec3(0, 1, 0), Z = vec3(0, 0, 1);
const vec3 faceA[8] = vec3[](Y, -Y, Y, -Y, Y, Y, -Y, -Y);
const vec3 faceB[8] = vec3[](Z, X, -X, Z, X, -Z, -X, -Z);

mat3 axes;

vec3 slerp(vec3 from, vec3 to, float t) {
    float angle = acos(clamp(dot(from, to), -1.0, 1.0));
    return (sin((1.0 - t) * angle) * from + sin(t * angle) * to) / sin(angle);
}

void emitPoint(int row, int place) {
    vec3 a = faceA[gl_InvocationID];
    vec3 b = faceB[gl_InvocationID];
    vec3 p = cross(a, b);
    if (row > 0) {
        float down = float(row) / float(level);
        p = slerp(slerp(p, b, down), slerp(p, a, down), float(place) / float(row));
    }
    normal = axes * vec3(cos(time) * p.x + sin(time) * p.z, p.y, cos(time) * p.z - sin(time) * p.x);
    gl_Position = viewProj * vec4(gl_in[0].gl_Position.xyz + radius * normal, 1.0);
    EmitVertex();
}

void main() {
    axes = randomAxes(gl_PrimitiveIDIn);
    for (int row = 0; row < level; row++) {
        for (int i = 0; i <= row; i++) {
            emitPoint(row + 1, i);
            emitPoint(row, i);
        }
        emitPoint(row + 1, row + 1);
        EndPrimitive();
    }
}
