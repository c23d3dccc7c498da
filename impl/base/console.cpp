#include "impl/base/console.hpp"

#include <cerrno>
#include <cstdio>

#include "impl/base/error.hpp"
#include "impl/os/os.hpp"

namespace gsb::console {
namespace {

std::error_code first_failure;

}  // namespace

std::error_code write(std::string_view text) {
  errno = 0;
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return {};
  const std::error_code failure(errno != 0 ? errno : EIO, std::generic_category());
  if (!first_failure) first_failure = failure;
  return failure;
}

void require_all_written() {
  const bool reader_has_gone =
      first_failure == std::errc::broken_pipe || (os::is_windows() && first_failure == std::errc::invalid_argument);
  if (first_failure && !reader_has_gone)
    throw InputError("cannot write to standard output: {}", first_failure.message());
}

}  // namespace gsb::console
