// Errors, warnings and news go to standard error, through spdlog.
#pragma once

namespace gsb {

/// From here on each is printed as "gsbench: LEVEL: TEXT", with its control characters made harmless.
void start_logging();

}  // namespace gsb
