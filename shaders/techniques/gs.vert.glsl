#version 450 core
// Hands ordinary vertex attributes to the geometry shader.
#include <generated/types>
#include <generated/attributes>
#include <generated/vertex_out>
#if INSTANCED
layout(location = 4) flat out int gsb_instance;
#endif

void main() {
  gsb_pass_on(gsb_attributes0());
#if INSTANCED
  gsb_instance = gl_InstanceID;
#endif
}
