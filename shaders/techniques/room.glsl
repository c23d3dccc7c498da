// The room that elements take in the output, and the indirect command that draws it.
#if SIZES_VARY
#define GsbRoom uvec2  // vertices and indices
uint gsb_indices_in(GsbRoom room) { return room.y; }
#else
#define GsbRoom uint  // elements, all of one size
uint gsb_indices_in(GsbRoom room) { return room * GSB_INDICES; }
#endif

layout(std430, binding = 4) restrict buffer GsbCommand {
  uint count;
  uint instances;
  uint first_index;
  uint base_vertex;
  uint base_instance;
  uint vertices;  // not part of the command: the append counter when sizes vary
} gsb_command;
#if KEEP_ORDER

// Each work group's total after the count pass, and its start after the scan pass.
layout(std430, binding = 5) restrict buffer GsbGroups { GsbRoom gsb_groups[]; };
#endif
#if CULLS

void gsb_sync() {
  memoryBarrierShared();
  barrier();
}
#endif
