#version 330 core
// How long it runs, and where a line breaks, only the input can tell.
layout(points) in;
layout(line_strip, max_vertices = 12) out;
in Start { vec3 place; flat uint kind; } start[];
struct Field { float swirl; vec3 pull; };
uniform Field field;
uniform Camera { mat4 to_clip; };
uniform sampler2D speeds;
out vec3 tint;
vec3 palette[4] = vec3[](vec3(1, 0.3, 0.2), vec3(0.3, 1, 0.4), vec3(0.3, 0.5, 1), vec3(1, 1, 0.4));

vec3 flow(Field f, vec3 p) { return f.swirl * vec3(-p.z, 0.0, p.x) * (0.5 + texture(speeds, p.xz).r) + f.pull; }

void main() {
  vec3 p = start[0].place;
  for (uint left = 3u + 5u * start[0].kind; left > 0u; --left) {
    if (left % 4u == start[0].kind) {
      EndPrimitive();
    } else if (left < 14u) {
      tint = palette[start[0].kind];
      gl_Position = to_clip * vec4(p, 1.0);
      EmitVertex();
    }
    p += 0.02 * flow(field, p);
  }
}
