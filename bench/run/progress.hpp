// Progress and the time left, on standard error.
#pragma once

#include <string>

namespace gsb {

/// "45 s", "12 min 05 s", "3 h 20 min".
std::string duration_text(double seconds);

/// On a terminal the line stays until clear(); elsewhere there is a line now and then.
class StatusLine {
 public:
  void show(const std::string& line);
  static void clear();

 private:
  double next_line_ms_ = 0;
};

class Progress {
 public:
  /// `guess_s` is the time of one block, until there are some to go by.
  explicit Progress(double guess_s);
  /// The time that blocks will take, by those so far.
  [[nodiscard]] double seconds_for(size_t blocks) const;
  /// The workloads up to `reached` are under way.
  void begin(size_t reached, size_t total, double seconds_left, const std::string& name);
  void end();

 private:
  size_t blocks_ = 0;
  double guess_s_;
  double start_ms_;
  StatusLine status_;
};

}  // namespace gsb
