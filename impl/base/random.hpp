// Seeded randomness that is the same everywhere: the standard fixes mt19937_64, but not its distributions.
#pragma once

#include <cstdint>
#include <random>
#include <utility>
#include <vector>

namespace gsb {

class Random {
 public:
  explicit Random(uint64_t seed) : engine_(seed) {}

  /// Uniform in [0, 1).
  double unit() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (size_t n = items.size(); n > 1; --n) std::swap(items[n - 1], items[engine_() % n]);
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace gsb
