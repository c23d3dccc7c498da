// Randomness from integers: unlike a sin hash, it is the same in every stage and on every GPU.

// The PCG hash, from Jarzynski and Olano, "Hash Functions for GPU Rendering" (2020).
uint hash(uint n) {
  uint state = n * 747796405u + 2891336453u;
  uint word = ((state >> ((state >> 28u) + 4u)) ^ state) * 277803737u;
  return (word >> 22u) ^ word;
}

// The next of a sequence of numbers in [0, 1). Start `state` at an element's number.
float random(inout uint state) {
  state = hash(state);
  return float(state >> 8u) * (1.0 / 16777216.0);
}

vec3 random_direction(inout uint state) {
  float z = 2.0 * random(state) - 1.0;
  float angle = 6.28318531 * random(state);
  return vec3(sqrt(max(1.0 - z * z, 0.0)) * vec2(cos(angle), sin(angle)), z);
}
