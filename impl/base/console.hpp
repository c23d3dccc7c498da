// Standard output and standard error. A failure to write the first stops no command, and is reported when that ends.
#pragma once

#include <fmt/format.h>

#include <string_view>
#include <system_error>

namespace gsb::console {

/// Any text may hold a name from a file, a report or a driver, which must not command the terminal. So each control
/// character is spelt as JSON spells it, and JSON keeps its meaning. Bytes that are not UTF-8 are replaced.
std::string printable(std::string_view any_bytes);

/// Both write it printable. The first returns why it could not be written whole, if so.
std::error_code write(std::string_view text);
void write_error(std::string_view text);

template <class... Args>
void print(fmt::format_string<Args...> format, Args&&... args) {
  write(fmt::format(format, std::forward<Args>(args)...));
}

/// Throws InputError if any text was lost, but for a reader that has gone, as after `| head`.
void require_all_written();

}  // namespace gsb::console
