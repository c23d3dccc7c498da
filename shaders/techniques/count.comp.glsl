#version 450 core
// Pass 1 of 3 when order matters: each group's total. The compiler keeps only the culling of `prepare`.
#include "compaction.glsl"

void main() {
  Element e;
  int layer;
  GsbRoom total;
  gsb_place_in_group(gsb_prepare_element(gsb_element(), e, layer), total);
  if (gl_LocalInvocationIndex == 0u) gsb_groups[gl_WorkGroupID.x] = total;
}
