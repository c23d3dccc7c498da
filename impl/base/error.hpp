// The kinds of failure. Each maps to one exit status or one case status.
#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace gsb {

struct Error : std::runtime_error {
  template <class... Args>
  explicit Error(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

/// Bad usage or a bad file: exit status 2.
struct InputError : Error {
  using Error::Error;
};

/// No OpenGL 4.5 context could be made: exit status 3.
struct NoOpenGl : Error {
  using Error::Error;
};

/// The device or the memory budget rules the case out: status `unsupported`.
struct Unsupported : Error {
  using Error::Error;
};

/// The driver refused something that it should accept: status `failed`.
struct DriverError : Error {
  using Error::Error;
};

/// The context is gone, so the process that owns it can do no more.
struct ContextLost : Error {
  using Error::Error;
};

/// "unknown effect 'pyramd'; did you mean 'pyramid'?", or the choices when none is close.
std::string unknown_name(const std::string& kind, const std::string& name, const std::vector<std::string>& known);

}  // namespace gsb
