#include "bench/stats/order.hpp"

#include <numeric>

namespace gsb {

std::vector<size_t> RoundOrder::next() {
  if (block_.empty()) {
    // Each block is shuffled anew, so that nothing periodic in the machine can lock on to one case.
    std::vector<size_t> labels(cases_);
    std::iota(labels.begin(), labels.end(), size_t{0});
    random_.shuffle(labels);
    for (size_t shift = 0; shift < cases_; ++shift) {
      std::vector<size_t> row(cases_);
      for (size_t i = 0; i < cases_; ++i)
        row[i] = labels[(shift + (i % 2 == 1 ? (i + 1) / 2 : cases_ - i / 2)) % cases_];
      block_.push_back(row);
      if (cases_ % 2 == 1) block_.emplace_back(row.rbegin(), row.rend());
    }
    random_.shuffle(block_);
  }
  std::vector<size_t> order = std::move(block_.back());
  block_.pop_back();
  return order;
}

}  // namespace gsb
