#include <lib/hash.glsl>

// A rotation of its own for each shape.
mat3 randomAxes(int id) {
    uint seed = uint(id);
    vec3 z = random_direction(seed);
    float roll = 6.28318531 * random(seed);
    float side = z.z < 0.0 ? -1.0 : 1.0;
    float a = -1.0 / (side + z.z);
    vec3 across = vec3(1.0 + side * z.x * z.x * a, side * z.x * z.y * a, -side * z.x);
    vec3 x = cos(roll) * across + sin(roll) * cross(z, across);
    return mat3(x, cross(z, x), z);
}
