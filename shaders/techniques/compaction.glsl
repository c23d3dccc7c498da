// Finds each surviving element its place in the output. Every thread must get here: there are barriers.
#include "../common/geometry.glsl"
#include "../common/fetch.glsl"
#include "room.glsl"

layout(local_size_x = GSB_GROUP_SIZE) in;

// GSB_LANES neighbouring threads share one element.
uint gsb_element() { return gl_GlobalInvocationID.x / GSB_LANES; }
uint gsb_lane() { return gl_LocalInvocationIndex % GSB_LANES; }
#if CULLS
#if SIZES_VARY

layout(std430, binding = 6) restrict readonly buffer GsbPattern {
  uint prefix_indices[CORNERS + 1];  // how many indices the first n corners draw
  uint indices[];
} gsb_pattern;

#include "group_scan.glsl"

GsbRoom gsb_place_in_group(int corners, out GsbRoom total) {
  // Only the last lane counts, so that all of an element's lanes get the same start.
  int counted = gsb_lane() == GSB_LANES - 1u ? corners : 0;
  return gsb_scan_group(GsbRoom(counted, gsb_pattern.prefix_indices[counted]), total);
}
#else

// One bit for each element of the group: a ballot, without the subgroup extensions that OpenGL 4.5 lacks.
const uint GSB_WORDS = (gl_WorkGroupSize.x / GSB_LANES + 31u) / 32u;
shared uint gsb_alive[GSB_WORDS];

GsbRoom gsb_place_in_group(int corners, out GsbRoom total) {
  uint own = gl_LocalInvocationIndex / GSB_LANES;
  if (gl_LocalInvocationIndex < GSB_WORDS) gsb_alive[gl_LocalInvocationIndex] = 0u;
  gsb_sync();
  if (corners > 0 && gsb_lane() == 0u) atomicOr(gsb_alive[own / 32u], 1u << (own % 32u));
  gsb_sync();
  uint before = 0u;
  total = 0u;
  for (uint word = 0u; word < GSB_WORDS; ++word) {
    uint alive = gsb_alive[word];
    if (word == own / 32u) before = total + uint(bitCount(alive & ((1u << (own % 32u)) - 1u)));
    total += uint(bitCount(alive));
  }
  return before;
}
#endif

#if KEEP_ORDER
// The count and scan passes have worked out where each group starts, and have written the command.
GsbRoom gsb_reserve(int corners) {
  GsbRoom total;
  return gsb_groups[gl_WorkGroupID.x] + gsb_place_in_group(corners, total);
}
#else
shared GsbRoom gsb_group_start;

// One atomic append for the whole group. The counter is the command's own count, cleared each frame.
GsbRoom gsb_reserve(int corners) {
  GsbRoom total;
  GsbRoom place = gsb_place_in_group(corners, total);
  if (gl_LocalInvocationIndex == 0u) {
#if SIZES_VARY
    gsb_group_start = GsbRoom(atomicAdd(gsb_command.vertices, total.x), atomicAdd(gsb_command.count, total.y));
#else
    gsb_group_start = atomicAdd(gsb_command.count, gsb_indices_in(total)) / GSB_INDICES;
#endif
    if (gl_WorkGroupID.x == 0u) gsb_command.instances = 1u;
  }
  gsb_sync();
  return gsb_group_start + place;
}
#endif
#else

// Nothing is culled, so every element's place is known.
GsbRoom gsb_reserve(int corners) {
  if (gl_GlobalInvocationID.x == 0u) {
    gsb_command.count = gsb_indices_in(gsb_chunk.elements);
    gsb_command.instances = 1u;
  }
  return gsb_element();
}
#endif
