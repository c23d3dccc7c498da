#version 450 core
// Hands ordinary vertex attributes to the geometry shader.
#include <generated/types>
#include <generated/attributes>
#include <generated/vertex_out>
layout(location = GSB_FREE) flat out int gsb_instance;  // read only when the work is split over instances

void main() {
  gsb_pass_on(gsb_attributes0());
  gsb_instance = gl_InstanceID;
}
