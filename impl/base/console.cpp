#include "impl/base/console.hpp"

#include <cerrno>
#include <cstdio>

#include "impl/base/error.hpp"
#include "impl/base/text.hpp"
#include "impl/os/os.hpp"

namespace gsb::console {
namespace {

std::error_code first_failure;

}  // namespace

std::string printable(std::string_view any_bytes) {
  const std::string valid = valid_utf8(any_bytes);
  const std::string_view text = valid;
  return with_controls_replaced(text, [&](std::string_view bytes, char32_t code) {
    const bool ends_line = text.substr(static_cast<size_t>(bytes.data() - text.data())).starts_with("\r\n");
    return ends_line ? "" : fmt::format("\\u{:04x}", uint32_t{code});
  });
}

void write_error(std::string_view text) { std::fputs(printable(text).c_str(), stderr); }

std::error_code write(std::string_view text) {
  const std::string shown = printable(text);
  errno = 0;
  if (std::fwrite(shown.data(), 1, shown.size(), stdout) == shown.size() && std::fflush(stdout) == 0) return {};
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
