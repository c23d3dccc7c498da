#version 420 core
layout (triangles, invocations = 4) in;
layout (triangle_strip, max_vertices = 3) out;

layout (std140) uniform LightSpaceMatrices {
    mat4 lightSpaceMatrices[16];
};

bool offScreen(vec4 a, vec4 b, vec4 c) {
    vec3 w = vec3(a.w, b.w, c.w);
    for (int axis = 0; axis < 2; axis++) {
        vec3 along = vec3(a[axis], b[axis], c[axis]);
        if (all(lessThan(along, -w)) || all(greaterThan(along, w))) return true;
    }
    return false;
}

void main() {
    vec4 p[3];
    for (int i = 0; i < 3; ++i) p[i] = lightSpaceMatrices[gl_InvocationID] * gl_in[i].gl_Position;
    if (offScreen(p[0], p[1], p[2])) return;
    for (int i = 0; i < 3; ++i) {
        gl_Position = p[i];
        gl_Layer = gl_InvocationID;
        EmitVertex();
    }
    EndPrimitive();
}
