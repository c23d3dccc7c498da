// Standard output. A failure to write to it stops no command, and is reported when the command ends.
#pragma once

#include <fmt/format.h>

#include <string_view>
#include <system_error>

namespace gsb::console {

/// Why this text could not be written whole, if so.
std::error_code write(std::string_view text);

template <class... Args>
void print(fmt::format_string<Args...> format, Args&&... args) {
  write(fmt::format(format, std::forward<Args>(args)...));
}

/// Throws InputError if any text was lost, but for a reader that has gone, as after `| head`.
void require_all_written();

}  // namespace gsb::console
