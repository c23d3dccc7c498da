#version 330 core
in vec2 TexCoord;
in float lift;
uniform sampler2D image;
out vec4 FragColor;

void main() {
    float light = mix(0.05 + 0.45 * lift, 1.0, smoothstep(0.95, 1.0, lift));
    FragColor = vec4(light * texture(image, TexCoord).rgb, 1.0);
}
