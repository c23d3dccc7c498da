#version 450 core
// Sets each sample of one layer from the image that is kept for it.
layout(binding = 0) uniform sampler2DArray colors;
layout(binding = 1) uniform sampler2DArray depths;
uniform int first_image;
in vec2 share;
out vec4 color;

void main() {
  int image = first_image + gl_SampleID;
  color = texture(colors, vec3(share, image));
  gl_FragDepth = texture(depths, vec3(share, image)).x;
}
