// Turns OpenGL's error flags and debug messages into exceptions.
#pragma once

namespace gsb::gl {

/// Keeps the driver's own words for each error from now on. Slows the driver, so it is for `--debug`.
void listen_to_debug_output();

/// Throws ContextLost after a GPU reset, and DriverError if there was an error since the last call.
void check_errors(const char* doing);

}  // namespace gsb::gl
