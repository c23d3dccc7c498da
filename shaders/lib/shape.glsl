// Places one shape among many.
#include "hash.glsl"

// The shape's own axes: a hashed rotation, scaled. A lone shape keeps the world's axes.
mat3 shape_axes(uint id) {
  if (frame.primitives == 1u) return mat3(1.0);
  uint state = id;
  vec3 z = random_direction(state);
  float roll = 6.28318531 * random(state);
  // Any two axes across z, by the method of Duff and others, "Building an Orthonormal Basis, Revisited" (2017).
  float side = z.z < 0.0 ? -1.0 : 1.0;
  float a = -1.0 / (side + z.z);
  vec3 across = vec3(1.0 + side * z.x * z.x * a, side * z.x * z.y * a, -side * z.x);
  vec3 x = cos(roll) * across + sin(roll) * cross(z, across);
  return frame.shape_scale * mat3(x, cross(z, x), z);
}

// A colour by place, for shapes that have no texture.
vec3 place_color(vec3 place) { return 0.68 + 0.32 * place.xzy * vec3(1.0, -1.0, -1.0); }
