#version 330 core
in float along;
flat in float tone;
out vec4 FragColor;

void main() {
    vec3 tip = mix(vec3(0.35, 0.85, 0.25), vec3(0.85, 0.95, 0.35), tone);
    FragColor = vec4(mix(vec3(0.02, 0.16, 0.04), tip, along), 1.0);
}
