// The order of the cases within each round: a Williams design (E. J. Williams, 1949). Over each block of rounds,
// every case takes every position equally often and follows every other case equally often.
#pragma once

#include <vector>

#include "impl/base/random.hpp"

namespace gsb {

class RoundOrder {
 public:
  RoundOrder(size_t cases, uint64_t seed) : cases_(cases), random_(seed) {}
  std::vector<size_t> next();

 private:
  size_t cases_;
  Random random_;
  std::vector<std::vector<size_t>> block_;
};

}  // namespace gsb
