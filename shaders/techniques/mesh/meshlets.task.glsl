#include "stage.glsl"
#include "meshlet_buffers.glsl"
#include "launch.glsl"

// Each thread tests one meshlet's sphere against the four sides of one layer's view.
void main() {
  uint n = gsb_chunk.first_element + min(gl_GlobalInvocationID.x, gsb_chunk.elements - 1u);
  vec4 sphere = gsb_meshlets[gsb_primitive_of(n)].sphere;
#if CLIP_SPACE
  mat4 rows = transpose(gsb_copy_matrix(gsb_index_of(n)));
#else
  mat4 rows = transpose(frame.layer_view_projections[gsb_layer_of(gsb_index_of(n))]);
#endif
  bool seen = gl_GlobalInvocationID.x < gsb_chunk.elements;
  for (int side = 0; side < 4; ++side) {
    vec4 plane = rows[3] + (side < 2 ? 1.0 : -1.0) * rows[side & 1];
    seen = seen && dot(plane, vec4(sphere.xyz, 1.0)) >= -sphere.w * length(plane.xyz);
  }
  gsb_launch(n, uint(seen));
}
