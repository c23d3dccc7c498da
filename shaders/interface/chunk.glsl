// A workload that is too large for one dispatch or one storage block is done in chunks.
// ----
layout(std140, binding = 2) uniform GsbChunk {
  uint first_element;    // of this call
  uint elements;
  uint first_primitive;  // the id of the first primitive in those buffers
  int layer;             // when each layer has a pass of its own
  uint primitives;       // in the input buffers: of one instance
  uint vertices;
} gsb_chunk;
