#version 450 core
// Writes each surviving element as `prepare` left it.
#include "compaction.glsl"

layout(std430, binding = 2) restrict writeonly buffer GsbRecords { Element gsb_records[]; };
#if TAGS
layout(std430, binding = 3) restrict writeonly buffer GsbTags { int gsb_tags[]; };
#endif

void main() {
  Element e;
  int layer;
  int corners = gsb_prepare_element(gsb_element(), e, layer);
  uint place = gsb_reserve(corners);
  if (corners == 0) return;
  gsb_records[place] = e;
#if TAGS
  gsb_tags[place] = corners << 3 | layer;
#endif
}
