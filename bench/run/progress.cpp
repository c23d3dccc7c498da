#include "bench/run/progress.hpp"

#include <fmt/format.h>

#include <cmath>

#include "bench/timing/timer.hpp"
#include "impl/os/os.hpp"

namespace gsb {
namespace {

constexpr size_t progress_columns = 79;

}  // namespace

std::string duration_text(double seconds) {
  const auto whole = std::llround(std::ceil(seconds));
  if (whole < 100) return fmt::format("{} s", whole);
  if (whole < 6000) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

Progress::Progress(size_t done, size_t total, double guess_s)
    : done_(done), first_(done), total_(total), guess_s_(guess_s), start_ms_(steady_ms()) {}

void Progress::begin(const std::string& name) const {
  const double each_s = (guess_s_ + (steady_ms() - start_ms_) / 1000) / static_cast<double>(done_ - first_ + 1);
  const std::string line = fmt::format("[{}/{}] about {} left: {}", done_ + 1, total_,
                                       duration_text(each_s * static_cast<double>(total_ - done_)), name);
  fmt::print(stderr, "{}", os::stderr_is_terminal() ? line.substr(0, progress_columns) : line + "\n");
}

void Progress::end() {
  ++done_;
  if (os::stderr_is_terminal()) fmt::print(stderr, "\r{:{}}\r", "", progress_columns);
}

}  // namespace gsb
