// Seeded geometry shaders: free-form ones, and the patterns that the compiler looks for with their near misses.
#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace gsb::test {

/// The files of an effect's folder, by name.
std::map<std::string, std::string> random_program(uint64_t seed);

}  // namespace gsb::test
