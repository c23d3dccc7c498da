#version 330 core
#include <lib/hash.glsl>
layout (triangles) in;
layout (triangle_strip, max_vertices = 4) out;

in Vertex {
    vec3 position;
    vec2 uv;
    vec3 color;
} IN[];

uniform mat4 viewProj;
uniform vec3 cameraRight, cameraUp;
uniform float ramp, size, motion, spread, frequency, brightness;
uniform vec4 tint;

out vec2 texCoord;
flat out vec4 particleColor;

vec3 noise(vec2 uv) {
    vec3 a = (uv.x + vec3(0.0, 2.3, 5.7)) * frequency;
    vec3 b = (uv.y + vec3(7.3, 9.7, 12.3)) * frequency;
    return sin(5.731 * a.yzx) * sin(3.756 * a.zxy) * sin(2.786 * a) + sin(7.731 * b.yzx) * sin(5.756 * b.zxy) * sin(3.786 * b);
}

void corner(vec3 centre, vec4 color, float x, float y) {
    texCoord = vec2(x, y);
    particleColor = color;
    gl_Position = viewProj * vec4(centre + (x - 0.5) * size * cameraRight + (y - 0.5) * size * cameraUp, 1.0);
    EmitVertex();
}

void main() {
    vec3 centre = (IN[0].position + IN[1].position + IN[2].position) * (1.0 / 3.0);
    vec2 uv = (IN[0].uv + IN[1].uv + IN[2].uv) * (1.0 / 3.0);
    vec3 color = (IN[0].color + IN[1].color + IN[2].color) * (1.0 / 3.0);

    float life = uv.x + (2.0 * ramp - 1.0);
    if (life > 0.0 && life < 1.0) {
        uint seed = uint(gl_PrimitiveIDIn);
        centre += life * motion * (spread * random_direction(seed) + noise(uv));
        float fade = smoothstep(0.0, 0.1, life) * (1.0 - smoothstep(0.1, 1.0, life));
        vec4 faded = vec4(color * brightness, fade) * tint;
        corner(centre, faded, 0.0, 0.0);
        corner(centre, faded, 1.0, 0.0);
        corner(centre, faded, 0.0, 1.0);
        corner(centre, faded, 1.0, 1.0);
        EndPrimitive();
    }
}
