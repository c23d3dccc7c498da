#version 450 core
// Never run. It uses all that the effect computes, so that the driver reports every uniform and buffer that matters.
#include <interface/effect.glsl>

layout(local_size_x = 1) in;
layout(std430, binding = 0) buffer GsbUses {
  Primitive p;
  int k;
  GSB_POSITION position;
  Varyings v;
} gsb_uses;

void main() {
  Element e;
  Varyings v;
  gsb_uses.k = prepare(gsb_uses.p, gsb_uses.k, e) + strip_corner(gsb_uses.k, strip_length(gsb_uses.k));
  gsb_uses.position = corner(e, gsb_uses.k, v);
  gsb_uses.v = v;
}
