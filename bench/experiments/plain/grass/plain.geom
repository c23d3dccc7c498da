#version 330 core
#include <lib/hash.glsl>
#define SEGMENTS 4
layout (triangles) in;
layout (triangle_strip, max_vertices = 9) out;

uniform mat4 viewProj;
uniform float cull, height, width, bend, wind, time;

out float along;
flat out float tone;

vec3 safeNormalize(vec3 v) { return dot(v, v) > 1e-36 ? normalize(v) : vec3(0.0); }

void main() {
    uint seed = uint(gl_PrimitiveIDIn);
    if (random(seed) < cull) return;

    vec3 a = gl_in[0].gl_Position.xyz, b = gl_in[1].gl_Position.xyz, c = gl_in[2].gl_Position.xyz;
    vec3 root = (a + b + c) / 3.0;
    vec3 normal = safeNormalize(cross(b - a, c - a));
    vec3 edge = safeNormalize(b - a);
    float h = height * (0.5 + 0.5 * random(seed));
    float facing = 6.28318531 * random(seed);
    vec3 across = cos(facing) * edge + sin(facing) * cross(normal, edge);
    float gust = wind * sin(2.0 * time + 3.0 * root.x + 2.0 * root.z);
    vec3 lean = h * (bend * random(seed) * cross(normal, across) + vec3(gust, 0.0, 0.0));
    float shade = random(seed);

    for (int i = 0; i <= SEGMENTS; i++) {
        float t = i / float(SEGMENTS);
        vec3 spine = root + t * (h * normal + t * lean);
        vec3 halfWidth = 0.5 * width * (1.0 - t) * across;
        along = t;
        tone = shade;
        gl_Position = viewProj * vec4(spine - halfWidth, 1.0);
        EmitVertex();
        if (i == SEGMENTS) break;
        along = t;
        tone = shade;
        gl_Position = viewProj * vec4(spine + halfWidth, 1.0);
        EmitVertex();
    }
    EndPrimitive();
}
