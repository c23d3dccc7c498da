#include "bench/run/progress.hpp"

#include <fmt/format.h>

#include <cmath>

#include "bench/timing/timer.hpp"
#include "impl/base/console.hpp"
#include "impl/os/os.hpp"

namespace gsb {
namespace {

size_t progress_columns() { return std::min<size_t>(os::terminal_columns(), 80) - 1; }

}  // namespace

std::string duration_text(double seconds) {
  const auto whole = std::llround(std::ceil(seconds));
  if (whole < 100) return fmt::format("{} s", whole);
  if (whole < 6000) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

void StatusLine::show(const std::string& line) {
  if (os::stderr_is_terminal()) {
    console::write_error(line.substr(0, progress_columns()));
  } else if (steady_ms() >= next_line_ms_) {
    console::write_error(line.substr(0, progress_columns()) + "\n");
    next_line_ms_ = steady_ms() + 30'000;
  }
}

void StatusLine::clear() {
  if (os::stderr_is_terminal()) fmt::print(stderr, "\r{:{}}\r", "", progress_columns());
}

Progress::Progress(double guess_s) : guess_s_(guess_s), start_ms_(steady_ms()) {}

double Progress::seconds_for(size_t blocks) const {
  return (guess_s_ + (steady_ms() - start_ms_) / 1000) / static_cast<double>(blocks_ + 1) * static_cast<double>(blocks);
}

void Progress::begin(size_t reached, size_t total, double seconds_left, const std::string& name) {
  status_.show(fmt::format("[{}/{}] about {} left: {}", reached, total, duration_text(seconds_left), name));
}

void Progress::end() {
  ++blocks_;
  StatusLine::clear();
}

}  // namespace gsb
