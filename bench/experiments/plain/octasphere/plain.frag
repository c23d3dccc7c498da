#version 330 core
in vec3 normal;
out vec4 FragColor;

void main() {
    vec3 n = normalize(normal);
    float light = 0.2 + 0.8 * max(dot(n, vec3(0.27, 0.72, 0.64)), 0.0);
    FragColor = vec4(light * (vec3(0.8, 0.7, 0.6) + 0.25 * n.xzy), 1.0);
}
