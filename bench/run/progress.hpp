// Progress and the time left, on standard error.
#pragma once

#include <string>

namespace gsb {

/// "45 s", "12 min 05 s", "3 h 20 min".
std::string duration_text(double seconds);

class Progress {
 public:
  /// `guess_s` is the time of one workload, until there are some to go by.
  Progress(size_t done, size_t total, double guess_s);
  /// On a terminal the line stays until the next output; elsewhere each workload gets a line.
  void begin(const std::string& name) const;
  void end();

 private:
  size_t done_;
  size_t first_;
  size_t total_;
  double guess_s_;
  double start_ms_;
};

}  // namespace gsb
