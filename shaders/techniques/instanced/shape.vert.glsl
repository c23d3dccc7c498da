#include <interface/vertex_stage.glsl>

// For each instance, an input point, its number and its turn. For each vertex, a point of the shape, which was made beforehand.
#include <generated/attributes>
layout(location = GSB_FREE) in uint gsb_id;
layout(location = GSB_SECOND_FREE) in vec4 gsb_shape_point;
layout(location = GSB_THIRD_FREE) in mat3 gsb_turn;

void main() {
  Varyings v;
  GSB_POSITION position = place_shape(Primitive(gsb_id, Vertex[1](gsb_attributes0())), gsb_turn, gsb_shape_point, v);
  gsb_output(position, v, 0);
}
